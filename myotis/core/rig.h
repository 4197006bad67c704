#pragma once

#include <vector>

#include "myotis/core/camera.h"
#include "myotis/core/geometry.h"

// What a UAV knows about its own hardware. The IMU sits at the body's origin, with the body's axes.
namespace myotis {

struct Airframe {
  double mass_kg = 3.3;
  /// Of all rotors together, at a thrust command of 1. Thrust is proportional to the command.
  double max_thrust_n = 70.6;
  /// Of the sphere that holds the whole vehicle.
  double radius_m = 0.38;
  /// Of the body's origin above the floor when it stands.
  double rest_height_m = 0.16;
};

/// A spinning LiDAR whose rings spread evenly over its vertical field of view, the outermost on its edges.
struct Lidar {
  Pose T_body_lidar = Pose::Identity();
  int columns = 512;
  int rings = 32;
  double vertical_fov = radians(90);
  double min_range_m = 0.3;
  double max_range_m = 50;
};

struct DepthCamera {
  Camera camera;
  double max_range_m = 8;
};

struct Rig {
  Airframe airframe;
  Lidar lidar;
  std::vector<DepthCamera> depth_cameras;
  std::vector<Camera> colour_cameras;

  /// The X500: depth cameras up and down; colour cameras 40° left, 40° right, up and down.
  static Rig x500();
};

}  // namespace myotis
