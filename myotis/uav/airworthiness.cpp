#include "myotis/uav/airworthiness.h"

#include <utility>

namespace myotis {
namespace {

/// Longer than an autopilot takes to spin its rotors up.
constexpr Duration kLongestLiftOff = std::chrono::seconds(8);
constexpr double kRigMeanS = 2;
/// The mass has been learnt by then.
constexpr Duration kMassSettles = std::chrono::seconds(15);

}  // namespace

void Airworthiness::update(Time now, const VehicleModel& model, bool lifted_off) {
  if (!ordered_up_) ordered_up_ = updated_ = now;
  if (lifted_off && !lifted_off_) lifted_off_ = now;
  if (const double span_s = seconds(now - std::exchange(updated_, now)); span_s > 0) {
    hover_throttle_ += lag_share(span_s, kRigMeanS) * (model.hover_throttle() - hover_throttle_);
    vibration_mps2_ += lag_share(span_s, kRigMeanS) * (vibration_.rms_mps2() - vibration_mps2_);
  }
  if (lifted_off_ && !first_hover_throttle_ && now > *lifted_off_ + kMassSettles)
    first_hover_throttle_ = hover_throttle_;
  if (model.delay().is_learnt()) delay_s_ = model.delay().delay_s();
  curve_ = model.thrust_curve();
  if (fault_.empty()) fault_ = find_fault(now, model);
}

std::string_view Airworthiness::find_fault(Time now, const VehicleModel& model) const {
  if (!lifted_off_ && now > *ordered_up_ + kLongestLiftOff) {
    return "take-off given up: its thrust does not lift its mass; lighten it, and check its rotors and battery";
  }
  if (model.delay().is_learnt() && model.delay().delay_s() > settings_.max_command_delay_s) {
    return "its command delay is over controller.max_command_delay_s; check the link to the autopilot";
  }
  if (model.hover_throttle() > settings_.max_hover_throttle) {
    return "its mass leaves too little thrust to steer with; lighten it, or charge its battery";
  }
  if (vibration_.rms_mps2() > settings_.max_vibration_mps2) {
    return "its vibration is over controller.max_vibration_mps2; balance its rotors, and damp the IMU";
  }
  return {};
}

RigEstimates Airworthiness::estimates() const {
  RigEstimates found;
  if (delay_s_) found["command_delay_s"] = {*delay_s_};
  if (!first_hover_throttle_) return found;
  const double first_thrust = curve_.thrust_at(*first_hover_throttle_);
  found["thrust_curve"] = {curve_.curve()};
  found["mass_share"] = {first_thrust * airframe_.max_thrust_n / (airframe_.mass_kg * kGravityMps2) - 1};
  found["thrust_lost_share"] = {1 - first_thrust / curve_.thrust_at(hover_throttle_)};
  found["vibration_mps2"] = {vibration_mps2_};
  return found;
}

}  // namespace myotis
