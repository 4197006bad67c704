#pragma once

#include <optional>
#include <span>

#include "myotis/localization/imu_history.h"

namespace myotis {

/// Which way is up in the map over a stretch of the way, by the accelerometer. Stretches add up.
///
/// The odometry's filter decides at once between a bias and a map that leans. This leaves the question open: it is off
/// by one bias, the same for the whole flight, which turns with the body. A pose graph can find that in hindsight.
struct PlumbLine {
  double span_s = 0;
  /// The integral of the specific force, less the change of velocity.
  Vec3 up_mps = Vec3::Zero();
  /// The integral of the cosine and the sine of how far the body has turned since the first stretch.
  Vec2 turned_s = Vec2::Zero();

  PlumbLine& operator+=(const PlumbLine& other);
};

class PlumbLineMeter {
 public:
  /// The LiDAR at one instant.
  struct Motion {
    Quat R_map_lidar;
    Vec3 velocity;
  };

  /// `steps` lead from one motion to the other. `calibration` has the IMU's biases and gains. Empty if any step was
  /// not truly measured.
  PlumbLine measure(const Motion& from, const Motion& to, std::span<const ImuStep> steps,
                    const InertialState& calibration, const Quat& R_body_lidar);

 private:
  /// A reading of gravity alone, and what the first calibration made of it.
  struct Reference {
    ImuStep reading;
    Vec3 force_in_lidar;
    Quat R_map_lidar;
  };

  std::optional<Reference> first_;
};

}  // namespace myotis
