#pragma once

#include "myotis/control/mpc_tracker.h"
#include "myotis/control/se3_controller.h"
#include "myotis/control/touchdown_detector.h"
#include "myotis/localization/state_estimator.h"
#include "myotis/uav/stage_messages.h"
#include "myotis/uav/uav_config.h"

namespace myotis {

/// The 100 Hz stage: estimates the state, tracks the ordered trajectory and commands the autopilot.
class ControlStage {
 public:
  ControlStage(const UavConfig& config, Mailboxes& mail);

  RateCommand step(Time now);

  const VehicleState& state() const { return state_; }
  const Reference& reference() const { return reference_; }

 private:
  enum class Phase { kStanding, kLiftingOff, kFlying, kLanding, kLanded };

  /// What an accelerometer should feel under the last command.
  Vec3 modelled_specific_force() const;
  void read_imu(Time now);
  void use_imu(const SourcedImuSample& sample);
  void obey(const MotionOrder& order, Time now);
  RateCommand command(Time now);

  Mailboxes& mail_;
  Airframe airframe_;
  double start_height_m_;
  StateEstimator estimator_;
  /// With LiDAR-only localization, the modelled force replaces the accelerometer.
  bool without_accelerometer_;
  MpcTracker tracker_;
  Se3Controller controller_;
  TouchdownDetector touchdown_;

  Phase phase_ = Phase::kStanding;
  VehicleState state_;
  Reference reference_;
  RateCommand command_;
  std::optional<Time> last_imu_;
  bool imu_failed_ = false;
  double standing_z_ = 0;
  std::vector<TimedPose> poses_;
  Interval reporting_{std::chrono::milliseconds(100)};
};

}  // namespace myotis
