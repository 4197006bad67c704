#pragma once

#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

// Vectors are in the world frame unless their comment says otherwise.
namespace myotis {

struct TimedPose {
  Time time;
  Pose T_world_body = Pose::Identity();
};

/// Where the UAV believes itself to be.
struct VehicleState {
  Time time;
  Vec3 position = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();
  Vec3 acceleration = Vec3::Zero();
  Quat orientation = Quat::Identity();
  /// In the body's frame.
  Vec3 angular_velocity = Vec3::Zero();

  Pose pose() const { return make_pose(position, orientation); }
  double heading() const { return heading_of(orientation.toRotationMatrix()); }
};

/// Where the UAV should be at one instant.
struct Reference {
  Vec3 position = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();
  Vec3 acceleration = Vec3::Zero();
  Vec3 jerk = Vec3::Zero();
  double heading = 0;
  double heading_rate = 0;
};

/// References at even steps of time. Never empty once made.
struct Trajectory {
  Time start;
  Duration step{};
  std::vector<Reference> samples;

  Time end() const { return start + step * (static_cast<int>(samples.size()) - 1); }
  /// Interpolated; the first sample before the start, and the last after the end.
  Reference at(Time time) const;
};

/// What the autopilot is asked for, 100 times a second.
struct RateCommand {
  /// False stops the motors.
  bool armed = false;
  /// In the body's frame.
  Vec3 body_rates = Vec3::Zero();
  /// 0..1 of Airframe::max_thrust_n.
  double thrust = 0;
};

}  // namespace myotis
