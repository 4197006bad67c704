#pragma once

#include "myotis/control/mpc_tracker.h"
#include "myotis/control/se3_controller.h"
#include "myotis/control/touchdown_detector.h"
#include "myotis/localization/state_estimator.h"
#include "myotis/mission/uav_config.h"
#include "myotis/uav/airworthiness.h"
#include "myotis/uav/lateral_force_filter.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The 100 Hz stage: estimates the state, tracks the ordered trajectory and commands the autopilot.
class ControlStage {
 public:
  ControlStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail);

  /// Steps may be uneven.
  RateCommand step(Time now, const Failsafe& imposed = {});

  const VehicleState& state() const { return state_; }
  /// Where it should be by now.
  Reference reference() const { return controller_.due(reference_); }
  RigEstimates rig_estimates() const { return airworthiness_.estimates(); }
  bool imu_failed() const { return imu_failed_; }
  /// The stamp of the last sound sample.
  std::optional<Time> last_imu() const { return last_imu_; }
  /// When the last odometry fix arrived.
  std::optional<Time> last_fix() const { return last_fix_; }
  /// From the take-off until it is down, whoever flies.
  bool airborne() const { return phase_ != Phase::kStanding && phase_ != Phase::kLanded; }

 private:
  enum class Phase { kStanding, kLiftingOff, kFlying, kLanding, kReleased, kLanded };

  /// What an accelerometer should feel under the command that acts at `time`.
  Vec3 modelled_specific_force(Time time) const;
  void read_imu(Time now);
  void stand_in_for_imu(Time now);
  void use_imu(const SourcedImuSample& sample);
  void obey(const MotionOrder& order, Time now);
  void yield_to(Failsafe::Kind kind, Time now);
  ControlMode mode_at(Time now);
  RateCommand command(Time now);

  Mailboxes& mail_;
  Duration imu_silence_;
  Airframe airframe_;
  MotionLimits limits_;
  double start_height_m_;
  ImuFaultDetector imu_faults_;
  LateralForceFilter lateral_force_;
  StateEstimator estimator_;
  /// With LiDAR-only localization, the modelled force replaces the accelerometer.
  bool without_accelerometer_;
  MpcTracker tracker_;
  Se3Controller controller_;
  TouchdownDetector touchdown_;
  Airworthiness airworthiness_;

  Phase phase_ = Phase::kStanding;
  bool lifted_off_ = false;
  /// When it first rose clear of the floor.
  std::optional<Time> cleared_;
  VehicleState state_;
  Reference reference_;
  RateCommand command_;
  std::optional<Time> last_imu_;
  /// One for each step since that sample, for as long as later ones may only be late.
  std::vector<ImuSample> stand_ins_;
  /// The first step after a pause in stepping, which says nothing against the IMU.
  Time resumed_ = Time::min();
  bool imu_failed_ = false;
  std::optional<Time> last_fix_;
  /// Of the take-off's and the landing's trajectories.
  Time climb_end_;
  Time descent_end_;
  double standing_z_ = 0;
  std::vector<TimedPose> poses_;
  Interval reporting_{std::chrono::milliseconds(100)};
};

}  // namespace myotis
