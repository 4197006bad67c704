#include "myotis/control/vehicle_model.h"

#include <algorithm>

namespace myotis {
namespace {

/// The rotors' part in ControllerSettings::rate_lag_s.
constexpr double kRotorLagShare = 0.45;

}  // namespace

VehicleModel::VehicleModel(const ControllerSettings& settings, const Airframe& airframe)
    : rate_lag_s_(settings.rate_lag_s),
      max_thrust_n_(airframe.max_thrust_n),
      delay_(settings.command_delay_s),
      disturbance_(airframe.mass_kg),
      curve_(airframe.mass_kg * kGravityMps2 / airframe.max_thrust_n) {}

double VehicleModel::throttle_for(double specific_force_mps2) const {
  return curve_.throttle_for(disturbance_.mass_kg() * specific_force_mps2 / max_thrust_n_);
}

double VehicleModel::specific_force_at(double throttle) const {
  return curve_.thrust_at(throttle) * max_thrust_n_ / disturbance_.mass_kg();
}

VehicleModel::Response VehicleModel::acting_at(Time time) const {
  if (sent_.empty()) return {};
  const auto next = std::ranges::upper_bound(sent_, time - duration_of(delay_.delay_s()), {}, &Sent::time);
  return (next == sent_.begin() ? next : std::prev(next))->response;
}

void VehicleModel::observe(const VehicleState& state, double span_s, Support support) {
  if (span_s > 0 && !sent_.empty()) {
    // Differences of the state are means over the step, in which vibration all but cancels.
    const Vec3 rates = log_rotation(last_state_.orientation.conjugate() * state.orientation) / span_s;
    delay_.observe(state.time, span_s, sent_.back().response.body_rates.head<2>(), rates.head<2>(),
                   support != Support::kOnFloor);
    learn_thrust(state, span_s, support);
  }
  last_state_ = state;
}

void VehicleModel::learn_thrust(const VehicleState& state, double span_s, Support support) {
  const Vec3 up = state.orientation * Vec3::UnitZ();
  const Vec3 force = (state.velocity - last_state_.velocity) / span_s + kGravityMps2 * Vec3::UnitZ();
  const Response acting = acting_at(state.time - duration_of(span_s / 2));
  if (support == Support::kOnFloor) {
    disturbance_.forget_force();
  } else {
    disturbance_.observe(state.velocity, force - specific_force_at(acting.throttle) * up, span_s);
  }

  const double hover = hover_throttle();
  const double thrust_before = curve_.thrust_at(hover);
  curve_.observe(acting.throttle, force.dot(up), acting.planned_mps2, span_s, support == Support::kNone);
  // The throttle at which it hovers is known better than the curve, and stays.
  disturbance_.scale_mass(curve_.thrust_at(hover) / thrust_before);
}

void VehicleModel::note_command(Time now, const RateCommand& command, double planned_mps2, double span_s) {
  Response response{command.body_rates, command.thrust};
  if (span_s > 0 && !sent_.empty()) {
    response = sent_.back().response;
    response.body_rates += lag_share(span_s, rate_lag_s_) * (command.body_rates - response.body_rates);
    response.throttle += lag_share(span_s, kRotorLagShare * rate_lag_s_) * (command.thrust - response.throttle);
  }
  response.planned_mps2 = planned_mps2;
  sent_.push_back({now, response});
  while (sent_.size() > 1 && seconds(now - sent_[1].time) > 2 * DelayEstimator::kLongestS) sent_.pop_front();
}

VehicleState VehicleModel::state_at_arrival(VehicleState state) const {
  const Time acting_since = state.time - duration_of(delay_.delay_s());
  for (std::size_t i = 0; i < sent_.size(); ++i) {
    const Time until = i + 1 < sent_.size() ? sent_[i + 1].time : state.time;
    const double span_s = seconds(until - std::max(sent_[i].time, acting_since));
    if (span_s <= 0) continue;
    const Quat half_turn = exp_rotation(span_s / 2 * sent_[i].response.body_rates);
    const Vec3 acceleration =
        state.orientation * half_turn * Vec3(0, 0, specific_force_at(sent_[i].response.throttle)) -
        kGravityMps2 * Vec3::UnitZ() + disturbance_.acceleration(state.velocity);
    state.position += span_s * (state.velocity + span_s / 2 * acceleration);
    state.velocity += span_s * acceleration;
    state.orientation *= half_turn * half_turn;
  }
  return state;
}

}  // namespace myotis
