#include "myotis/uav/control_stage.h"

#include "myotis/planning/vertical_flight.h"

namespace myotis {
namespace {

/// A flight that was to begin so long ago was planned by a stage that stalled.
constexpr Duration kStaleOrder = std::chrono::milliseconds(500);
constexpr double kLiftOffHeightM = 0.05;
constexpr double kSunkM = 0.05;
/// After it has risen clear of the floor.
constexpr Duration kBobFrom = std::chrono::milliseconds(1500);
constexpr Duration kBobUntil = std::chrono::milliseconds(4500);

}  // namespace

ControlStage::ControlStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail)
    : mail_(mail),
      imu_silence_(timing.imu_silence),
      airframe_(config.rig.airframe),
      limits_(config.settings.limits),
      start_height_m_(config.T_world_start.translation().z()),
      estimator_(config.settings.estimator, config.T_world_start),
      without_accelerometer_(config.localization == LocalizationMethod::kLidar),
      tracker_(config.settings.limits),
      controller_(config.settings.controller, airframe_),
      touchdown_(controller_.model().hover_throttle()),
      airworthiness_(config.settings.controller, airframe_),
      state_{.position = config.T_world_start.translation(), .orientation = Quat(config.T_world_start.linear())},
      reference_{.position = state_.position, .heading = state_.heading()} {}

Vec3 ControlStage::modelled_specific_force(Time time) const {
  if (!command_.armed) return state_.orientation.conjugate() * Vec3(0, 0, kGravityMps2);
  const VehicleModel& learnt = controller_.model();
  const double thrust_mps2 = learnt.specific_force_at(learnt.acting_at(time).throttle);
  const Vec3 drag = state_.orientation.conjugate() * (-learnt.disturbance().drag_per_s() * state_.velocity);
  // Until lift-off, the floor carries what the rotors do not.
  return drag + Vec3(0, 0, phase_ == Phase::kLiftingOff ? std::max(thrust_mps2, kGravityMps2) : thrust_mps2);
}

void ControlStage::use_imu(const SourcedImuSample& sample) {
  estimator_.add_imu(sample.sample, without_accelerometer_ ? ImuSource::kSensor : sample.source);
  mail_.imu_for_odometry.post(sample.sample.time, sample);
}

void ControlStage::read_imu(Time now) {
  while (std::optional<ImuSample> sample = mail_.imu_readings.take(now)) {
    // A frozen IMU is as good as silent.
    if (imu_faults_.check(*sample).frozen) continue;
    if (sample->acceleration.allFinite()) airworthiness_.add(*sample);
    if (without_accelerometer_) sample->acceleration = modelled_specific_force(sample->time);
    if (!sample->angular_velocity.allFinite() || !sample->acceleration.allFinite()) continue;
    if (phase_ == Phase::kFlying && cleared_) {
      sample->acceleration =
          lateral_force_.filtered(sample->time, sample->acceleration, modelled_specific_force(sample->time));
    }
    use_imu({*sample});
    last_imu_ = sample->time;
  }
  if (!imu_failed_ && now - state_.time > imu_silence_ / 2) resumed_ = now;
  imu_failed_ = !last_imu_ || now - std::max(*last_imu_, resumed_) > imu_silence_;
  if (last_imu_) stand_in_for_imu(now);
}

/// The autopilot does as it is told, near enough to fly on until the IMU is back or the UAV is down. On a held reading,
/// the controller would see no answer to its commands, and tip the UAV over within tenths of a second.
void ControlStage::stand_in_for_imu(Time now) {
  const Vec3 rates = command_.armed ? controller_.model().acting_at(now).body_rates : Vec3::Zero();
  stand_ins_.push_back({now, rates, modelled_specific_force(now)});
  std::erase_if(stand_ins_, [this](const ImuSample& sample) { return sample.time <= *last_imu_; });
  if (!imu_failed_) return;
  for (const ImuSample& sample : std::exchange(stand_ins_, {})) use_imu({sample, ImuSource::kStandIn});
}

void ControlStage::obey(const MotionOrder& order, Time now) {
  if (phase_ == Phase::kStanding && order.kind == MotionOrder::Kind::kTakeOff) {
    tracker_.reset(now, order.trajectory->samples.front());
    phase_ = Phase::kLiftingOff;
    climb_end_ = order.trajectory->end();
  } else if (!airborne() || (order.kind == MotionOrder::Kind::kFly && now - order.trajectory->start > kStaleOrder)) {
    return;
  } else {
    phase_ = order.kind == MotionOrder::Kind::kLand ? Phase::kLanding : Phase::kFlying;
  }
  standing_z_ = order.standing_z;
  descent_end_ = order.trajectory->end();
  tracker_.follow(order.trajectory);
}

void ControlStage::yield_to(Failsafe::Kind kind, Time now) {
  using Kind = Failsafe::Kind;
  if (kind == Kind::kHold && phase_ == Phase::kFlying && now >= climb_end_) tracker_.brake();
  if (kind < Kind::kLand) return;
  if (!airborne() || kind == Kind::kDown) {
    phase_ = Phase::kLanded;
  } else if (kind == Kind::kRelease) {
    phase_ = Phase::kReleased;
  } else if (phase_ != Phase::kLanding || now >= descent_end_) {
    if (!lifted_off_) tracker_.reset(now, reference_ = {.position = state_.position, .heading = state_.heading()});
    // Without the map, the floor may be anywhere below.
    const auto descent = std::make_shared<const Trajectory>(landing_trajectory(now, reference_, 0, limits_));
    obey({MotionOrder::Kind::kLand, descent, -INFINITY}, now);
  }
}

ControlMode ControlStage::mode_at(Time now) {
  const double risen_m = state_.position.z() - start_height_m_;
  lifted_off_ = lifted_off_ || risen_m > kLiftOffHeightM;
  if (phase_ == Phase::kLiftingOff && lifted_off_) phase_ = Phase::kFlying;
  if (!cleared_ && (risen_m > airframe_.radius_m || (lifted_off_ && now > climb_end_))) cleared_ = now;
  const bool cruising = phase_ == Phase::kFlying && !imu_failed_;
  return {.on_ground = !lifted_off_ && phase_ != Phase::kLanding,
          .leaving_floor = !cleared_,
          .landing = phase_ == Phase::kLanding,
          .nod = cruising,
          .bob = cruising && !without_accelerometer_ && cleared_ && now > *cleared_ + kBobFrom &&
                 now < *cleared_ + kBobUntil};
}

RateCommand ControlStage::command(Time now) {
  if (!airborne() || phase_ == Phase::kReleased) return {};
  reference_ = tracker_.step(now);
  RateCommand next = controller_.step(state_, reference_, mode_at(now));
  if (phase_ != Phase::kLanding) {
    touchdown_ = TouchdownDetector(controller_.model().hover_throttle());
    airworthiness_.update(now, controller_.model(), lifted_off_);
    return next;
  }
  // Stand-in samples do not feel the floor, so the estimate sinks through it.
  const bool sunk = imu_failed_ && state_.position.z() < standing_z_ - kSunkM;
  if (!sunk && !touchdown_.update(state_, reference_, next)) return next;
  phase_ = Phase::kLanded;
  return {};
}

RateCommand ControlStage::step(Time now, const Failsafe& imposed) {
  const bool unfit = imposed.kind < Failsafe::Kind::kLand && !airworthiness_.fault().empty();
  const Failsafe failsafe = unfit ? Failsafe{Failsafe::Kind::kLand, airworthiness_.fault()} : imposed;
  read_imu(now);
  while (const std::optional<OdometryFix> fix = mail_.fixes.take(now)) {
    estimator_.add_fix(*fix);
    last_fix_ = now;
  }
  state_ = estimator_.state(now, stand_ins_);
  while (const std::optional<MotionOrder> order = mail_.orders.take(now)) {
    const bool held = failsafe.kind == Failsafe::Kind::kHold && order->kind == MotionOrder::Kind::kFly;
    if (!held && failsafe.kind < Failsafe::Kind::kLand) obey(*order, now);
  }
  yield_to(failsafe.kind, now);
  command_ = command(now);

  poses_.push_back({now, state_.pose()});
  if (reporting_.due(now)) {
    Trajectory prediction =
        command_.armed ? tracker_.prediction() : Trajectory{now, std::chrono::seconds(1), {reference_}};
    mail_.control_status.post(now, {state_, std::move(prediction), std::exchange(poses_, {}), imu_failed_,
                                    phase_ == Phase::kLanded, failsafe});
  }
  return command_;
}

}  // namespace myotis
