#include "myotis/control/se3_controller.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// Successive scans at 10 Hz meet the nod at ever new phases.
constexpr double kNodRadps = 2 * kPi * 1.31;
constexpr double kNodFadeS = 1;
/// It moves the vehicle by 2 cm.
constexpr double kBobMps2 = 1.2;
constexpr double kMaxTiltNearFloorDeg = 10;

/// The rotors cannot pull down, and need some thrust to steer with.
constexpr double kMinLiftMps2 = 0.2 * kGravityMps2;
/// The rest is left to the autopilot for turning the body.
constexpr double kMaxThrust = 0.95;
constexpr double kMaxTiltRateRadps = 5;
constexpr double kMaxHeadingRateRadps = 3;
/// After a longer pause, the last step says nothing about this one.
constexpr double kMaxControlGapS = 0.1;
/// Of the weight, when the state is unusable.
constexpr double kBlindThrustShare = 0.97;

bool is_usable(const VehicleState& state, const Reference& r) {
  return std::isfinite((state.position + state.velocity + r.position + r.velocity + r.acceleration + r.jerk).sum() +
                       state.orientation.coeffs().sum() + r.heading + r.heading_rate);
}

Vec3 no_longer_than(const Vec3& vector, double length) {
  return vector.norm() > length ? Vec3(length * vector.normalized()) : vector;
}

VehicleModel::Support support_in(const ControlMode& mode) {
  if (mode.on_ground) return VehicleModel::Support::kOnFloor;
  return mode.leaving_floor || mode.landing ? VehicleModel::Support::kNearFloor : VehicleModel::Support::kNone;
}

}  // namespace

Se3Controller::Se3Controller(const ControllerSettings& settings, const Airframe& airframe)
    : settings_(settings), model_(settings, airframe) {}

RateCommand Se3Controller::step(const VehicleState& state, const Reference& reference, ControlMode mode) {
  const auto thrust_for = [&](double specific_force) {
    return std::min(model_.throttle_for(specific_force), kMaxThrust);
  };
  if (!is_usable(state, reference)) return {.armed = true, .thrust = thrust_for(kBlindThrustShare * kGravityMps2)};

  double span_s = last_time_ ? seconds(state.time - *last_time_) : 0;
  if (span_s < 0 || span_s > kMaxControlGapS) span_s = 0;
  model_.observe(state, span_s, support_in(mode));

  const VehicleState ahead = model_.state_at_arrival(state);
  const Reference wanted = with_nod(reference, state.time, span_s, mode);
  const Vec3 force = wanted_specific_force(ahead, wanted, mode);
  const Vec3 up = ahead.orientation * Vec3::UnitZ();
  // The thrust serves the height, whatever the tilt has yet to do.
  RateCommand command{.armed = true, .thrust = thrust_for(force.z() / std::max(up.z(), 0.5))};
  if (!mode.on_ground) {
    command.body_rates = body_rates(ahead, wanted, force, span_s);
  } else if (force.z() > kGravityMps2) {
    // Or on a slope, the tilted thrust would slide it downhill.
    command.body_rates = body_rates(ahead, {.heading = ahead.heading()}, force.z() * Vec3::UnitZ(), 0);
  }
  model_.note_command(state.time, command, wanted.acceleration.z(), span_s);
  last_time_ = state.time;
  last_jerk_ = wanted.jerk;
  return command;
}

Reference Se3Controller::due(Reference reference) const {
  const double delay_s = model_.delay().delay_s();
  reference.position -= delay_s * (reference.velocity - delay_s / 2 * reference.acceleration);
  reference.velocity -= delay_s * (reference.acceleration - delay_s / 2 * reference.jerk);
  reference.acceleration -= delay_s * reference.jerk;
  reference.heading = wrap_angle(reference.heading - delay_s * reference.heading_rate);
  return reference;
}

/// A coning attitude is a flight round a circle of a few millimetres, so the feedback has nothing to undo.
Reference Se3Controller::with_nod(Reference reference, Time now, double span_s, const ControlMode& mode) {
  const auto fade = [&](double& share, bool on) {
    return share = std::clamp(share + (on && !mode.on_ground ? span_s : -span_s) / kNodFadeS, 0.0, 1.0);
  };
  const double size_mps2 = fade(nod_share_, mode.nod) * kGravityMps2 * std::tan(radians(settings_.nod_deg));
  const Vec3 sizes_mps2(size_mps2, size_mps2, fade(bob_share_, mode.bob) * kBobMps2);
  const double phase = kNodRadps * seconds(now);
  const Vec3 inward = sizes_mps2.cwiseProduct(Vec3(std::cos(phase), std::sin(phase), std::sin(phase)));
  const Vec3 turned = sizes_mps2.cwiseProduct(Vec3(-std::sin(phase), std::cos(phase), std::cos(phase)));
  reference.position -= inward / square(kNodRadps);
  reference.velocity -= turned / kNodRadps;
  reference.acceleration += inward;
  reference.jerk += turned * kNodRadps;
  return reference;
}

Vec3 Se3Controller::wanted_specific_force(const VehicleState& state, const Reference& reference,
                                          const ControlMode& mode) const {
  const ControllerSettings& s = settings_;
  const Vec3 position_gains(s.horizontal_position_gain, s.horizontal_position_gain, s.vertical_position_gain);
  const Vec3 velocity_gains(s.horizontal_velocity_gain, s.horizontal_velocity_gain, s.vertical_velocity_gain);
  const Vec3 force = reference.acceleration + kGravityMps2 * Vec3::UnitZ() -
                     model_.disturbance().acceleration(state.velocity) +
                     position_gains.cwiseProduct(reference.position - state.position) +
                     velocity_gains.cwiseProduct(reference.velocity - state.velocity);
  const double lift = std::clamp(force.z(), kMinLiftMps2, 2 * kGravityMps2);
  const double max_tilt_deg = mode.leaving_floor ? kMaxTiltNearFloorDeg : s.max_tilt_deg;
  return lift * Vec3::UnitZ() + no_longer_than({force.x(), force.y(), 0}, lift * std::tan(radians(max_tilt_deg)));
}

Vec3 Se3Controller::body_rates(const VehicleState& state, const Reference& reference, const Vec3& force,
                               double span_s) const {
  const Mat3 R_world_body = state.orientation.toRotationMatrix();
  const Vec3 up = R_world_body.col(2);
  const Vec3 wanted_up = force.normalized();

  // The jerk is asked for early, by the time that the rates take to arrive.
  Vec3 jerk = reference.jerk + model_.disturbance().drag_per_s() * reference.acceleration;
  if (span_s > 0) jerk += settings_.rate_lag_s / span_s * (reference.jerk - last_jerk_);
  const Vec3 feed_forward = wanted_up.cross(jerk) / std::max(force.norm(), kGravityMps2 / 2);
  const Vec3 axis = up.cross(wanted_up);
  const Vec3 tilt_error = std::atan2(axis.norm(), up.dot(wanted_up)) * axis.normalized();
  Vec3 rates =
      R_world_body.transpose() * no_longer_than(feed_forward + settings_.tilt_gain * tilt_error, kMaxTiltRateRadps);

  // When the body is rolled, pitching turns the heading too.
  const double heading_error = wrap_angle(reference.heading - heading_of(R_world_body));
  const double heading_rate = reference.heading_rate + settings_.heading_gain * heading_error;
  const double sideways = R_world_body(2, 1);
  rates.z() = (heading_rate * (square(sideways) + square(up.z())) - rates.y() * sideways) / std::max(up.z(), 0.5);
  rates.z() = std::clamp(rates.z(), -kMaxHeadingRateRadps, kMaxHeadingRateRadps);
  return rates;
}

}  // namespace myotis
