#include "myotis/onboard/control_loop.h"

namespace myotis {
namespace {

/// For the request to land or to disarm to get through.
constexpr Duration kHandOverTime = std::chrono::milliseconds(1500);
/// From then on the autopilot, with an IMU of its own, reckons at least as well as we do.
constexpr Duration kFixLifetime = std::chrono::milliseconds(400);
constexpr Duration kFixLifetimeWithoutImu = std::chrono::milliseconds(50);
// Longer than usual, and well short of what counts as a fault.
constexpr Duration kLateImu = std::chrono::milliseconds(70);
constexpr Duration kLateFix = std::chrono::milliseconds(180);

}  // namespace

void ControlLoop::step() {
  const Time now = shared_.clock.now();
  periods_.tick(shared_.clock.free_now());
  pass_readings(now);
  follow(watchdog_.check(now, vital_signs(now)), now);
  const RateCommand command = shared_.stages.control.step(now, failsafe_);
  if (odometry_is_sound(now)) shared_.links.autopilot.offer_odometry(now, shared_.stages.control.state());
  shared_.links.command_autopilot(now, command);
  report(command, now);
  if (simulators_brake_) simulators_brake_->expect_readings(shared_.config.uav.id, readings_due());
}

void ControlLoop::pass_readings(Time now) {
  Mailboxes& mail = shared_.stages.mail;
  AutopilotSession& autopilot = shared_.links.autopilot;
  for (const ImuSample& sample : shared_.links.listen(now)) {
    if (!is_timely(sample.time, now)) continue;
    mail.imu_readings.post(sample.time, sample);
    shared_.log.offer(sample);
  }
  if (const std::optional<BatteryReading> battery = autopilot.take_battery()) mail.battery.post(now, *battery);
  if (autopilot.approved() != approved_) mail.approval.post(now, approved_ = autopilot.approved());
}

VitalSigns ControlLoop::vital_signs(Time now) const {
  const ControlStage& control = shared_.stages.control;
  const AutopilotSession& autopilot = shared_.links.autopilot;
  const AutopilotPhase phase = autopilot.phase();
  return {.navigation_alive = shared_.navigation_alive,
          .last_fix = control.last_fix().value_or(Time()),
          .imu_failed = control.imu_failed(),
          .airborne = control.airborne(),
          .speed_mps = control.state().velocity.norm(),
          .autopilot_heard = autopilot.connected(now),
          .armed = autopilot.armed(),
          .in_control = autopilot.approved(),
          .control_lost = phase == AutopilotPhase::kHandedOver || phase == AutopilotPhase::kTakenOver,
          .stop_wanted = shared_.stop_wanted};
}

void ControlLoop::follow(const Failsafe& verdict, Time now) {
  AutopilotSession& autopilot = shared_.links.autopilot;
  if (!verdict.reason.empty() && verdict.reason != failsafe_.reason) {
    shared_.control_lines.post(now, {now, "watchdog: " + std::string(verdict.reason), !shared_.stop_wanted});
  }
  failsafe_ = verdict;
  if (verdict.kind >= Failsafe::Kind::kRelease && !released_at_) {
    released_at_ = now;
    if (autopilot.phase() <= AutopilotPhase::kInControl) autopilot.hand_over(verdict.reason);
  }
  autopilot.set_ready(shared_.mission_state != MissionState::kCheckingHealth && !shared_.finished());
  has_let_go_ = shared_.stop_wanted && released_at_ && (!autopilot.armed() || now - *released_at_ > kHandOverTime);
}

bool ControlLoop::odometry_is_sound(Time now) const {
  const ControlStage& control = shared_.stages.control;
  if (!control.last_fix()) return !shared_.links.autopilot.armed();
  const Duration age = now - *control.last_fix();
  // What stands in for a failed IMU is our own command, which soon errs, and means nothing once another flies.
  return control.imu_failed() ? age < kFixLifetimeWithoutImu && !released_at_ : age < kFixLifetime;
}

Time ControlLoop::readings_due() const {
  const ControlStage& control = shared_.stages.control;
  const Time fix_due = control.last_fix().value_or(Time()) + kLateFix;
  return control.imu_failed() ? fix_due : std::min(fix_due, control.last_imu().value_or(Time()) + kLateImu);
}

void ControlLoop::report(const RateCommand& command, Time now) {
  const ControlStage& control = shared_.stages.control;
  for (const std::string& event : shared_.links.autopilot.take_events()) {
    shared_.control_lines.post(now, {now, "autopilot: " + event});
  }
  if (shared_.finished() || !sampling_.due(now)) return;
  const double error_m = command.armed ? (control.reference().position - control.state().position).norm() : 0;
  shared_.control_samples.post(now, {control.state(), error_m, control.airborne()});
}

}  // namespace myotis
