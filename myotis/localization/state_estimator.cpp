#include "myotis/localization/state_estimator.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

// A large correction enters no faster than this, so that the controller can follow it.
constexpr double kMaxBlendSpeedMps = 0.5;
constexpr double kMaxBlendTurnRadps = 0.5;

bool is_finite(const OdometryFix& fix) {
  return std::isfinite(fix.T_world_body.matrix().sum() + fix.velocity.sum() + fix.gyro_bias.sum() +
                       fix.accelerometer_bias.sum() + fix.gyro_gain.sum() + fix.accelerometer_gain.sum());
}

}  // namespace

StateEstimator::StateEstimator(const EstimatorSettings& settings, const Pose& T_world_start)
    : settings_(settings), best_(InertialState::at_rest(T_world_start)) {}

void StateEstimator::add_imu(const ImuSample& sample, ImuSource source) {
  const bool first = imu_.empty();
  if (!imu_.add(sample, source)) return;
  if (first) best_.time = sample.time;
  best_ = predicted(best_, sample.time);
}

void StateEstimator::add_fix(const OdometryFix& fix) {
  if (!is_finite(fix) || fix.time <= last_fix_ || fix.time < best_.time - ImuHistory::kLength) return;
  last_fix_ = fix.time;

  const Time now = std::max(best_.time, fix.time);
  const VehicleState shown = state(now);
  best_ = predicted({.time = settings_.compensate_latency ? fix.time : now,
                     .orientation = Quat(fix.T_world_body.linear()).normalized(),
                     .position = fix.T_world_body.translation(),
                     .velocity = fix.velocity,
                     .gyro_bias = fix.gyro_bias,
                     .accelerometer_bias = fix.accelerometer_bias,
                     .gyro_gain = fix.gyro_gain,
                     .accelerometer_gain = fix.accelerometer_gain},
                    now);
  lag_ = {.time = now,
          .position = shown.position - best_.position,
          .velocity = shown.velocity - best_.velocity,
          .rotation = log_rotation(shown.orientation * best_.orientation.conjugate())};
}

VehicleState StateEstimator::state(Time now, std::span<const ImuSample> stand_ins) const {
  InertialState best = best_;
  for (const ImuSample& sample : stand_ins) {
    if (sample.time <= best.time) continue;
    best.advance({sample.time - best.time, sample.angular_velocity, sample.acceleration, ImuSource::kStandIn});
  }
  best = predicted(best, now);
  const Lag lag = lag_at(now);
  VehicleState shown{.time = now,
                     .position = best.position + lag.position,
                     .velocity = best.velocity + lag.velocity,
                     .orientation = exp_rotation(lag.rotation) * best.orientation};
  if (!imu_.empty()) {
    shown.acceleration = best.orientation * best.specific_force(imu_.latest()) - kGravityMps2 * Vec3::UnitZ();
    shown.angular_velocity = best.body_rates(imu_.latest());
  }
  return shown;
}

InertialState StateEstimator::predicted(const InertialState& from, Time to) const {
  return imu_.reckoned(from, std::max(from.time, to));
}

StateEstimator::Lag StateEstimator::lag_at(Time time) const {
  const auto left = [age_s = std::max(0.0, seconds(time - lag_.time))](double blend_s) {
    return std::exp(-age_s / blend_s);
  };
  const double position_left = left(std::max(settings_.blend_s, lag_.position.norm() / kMaxBlendSpeedMps));
  const double heading_left =
      left(std::max(settings_.heading_blend_s, std::abs(lag_.rotation.z()) / kMaxBlendTurnRadps));
  const double rest_left = left(settings_.blend_s);
  return {.time = time,
          .position = position_left * lag_.position,
          .velocity = rest_left * lag_.velocity,
          .rotation = lag_.rotation.cwiseProduct(Vec3(rest_left, rest_left, heading_left))};
}

}  // namespace myotis
