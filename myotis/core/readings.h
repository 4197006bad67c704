#pragma once

#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

// All that a UAV learns of the world, apart from its radio. A faulty sensor may put NaN in any number.
namespace myotis {

struct ImuSample {
  Time time;
  Vec3 angular_velocity = Vec3::Zero();
  /// Specific force: +9.81 along z when level and at rest.
  Vec3 acceleration = Vec3::Zero();
  /// The autopilot's own filter of this IMU. Its heading drifts.
  Quat attitude = Quat::Identity();
};

struct LidarPoint {
  /// In the LiDAR's frame at the instant of the return.
  Vec3f position;
  float intensity = 0;
  /// From the scan's start.
  float offset_s = 0;
};

/// One sweep. Rays without a return are left out.
struct LidarScan {
  Time start;
  Time end;
  std::vector<LidarPoint> points;
};

struct DepthImage {
  Time time;
  /// Index into Rig::depth_cameras.
  int camera = 0;
  /// Along the optical axis through each pixel's centre, row by row; 0 where nothing returned.
  std::vector<float> depth_m;
};

struct Detection {
  ArtifactClass kind = ArtifactClass::kSurvivor;
  double score = 0;
  Eigen::AlignedBox2d box_px;
};

/// What the detector made of one colour image. A frame without detections still says that the camera looked.
struct DetectionFrame {
  Time time;
  /// Index into Rig::colour_cameras.
  int camera = 0;
  std::vector<Detection> detections;
};

struct BatteryReading {
  Time time;
  /// Of flight, until the motors stop.
  double remaining_s = 0;
};

}  // namespace myotis
