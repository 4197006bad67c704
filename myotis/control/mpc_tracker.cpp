#include "myotis/control/mpc_tracker.h"

#include <algorithm>
#include <cmath>

#include "myotis/control/braking.h"

namespace myotis {
namespace {

constexpr int kHeadingAxis = 3;
// A trajectory that rides a limit can be followed only with some room beyond it.
constexpr double kSpeedHeadroom = 1.05;
constexpr double kAccelerationHeadroom = 1.3;
constexpr double kHeadingRateHeadroom = 1.15;
constexpr double kHeadingAccelerationHeadroom = 1.5;
/// The heading's acceleration reaches its limit within about this time.
constexpr double kHeadingRampS = 0.1;

std::array<AxisState, 4> axis_states(const Reference& r) {
  const auto axis = [&](int i) { return AxisState(r.position[i], r.velocity[i], r.acceleration[i], r.jerk[i]); };
  return {axis(0), axis(1), axis(2), AxisState(r.heading, r.heading_rate, 0, 0)};
}

Reference reference_of(const std::array<AxisState, 4>& axes) {
  const auto derivative = [&](int i) { return Vec3(axes[0][i], axes[1][i], axes[2][i]); };
  return {derivative(0),        derivative(1), derivative(2), derivative(3), wrap_angle(axes[kHeadingAxis][0]),
          axes[kHeadingAxis][1]};
}

/// The limits, with headroom where the trajectory comes near them, and up to the emergency limits where it asks.
std::array<AxisBounds, 4> bounds_for(const Trajectory& trajectory, const MotionLimits& limits) {
  Vec3 peak_mps = Vec3::Zero();
  double peak_mps2 = 0;
  for (const Reference& sample : trajectory.samples) {
    peak_mps = peak_mps.cwiseMax(sample.velocity.cwiseAbs());
    peak_mps2 = std::max(peak_mps2, sample.acceleration.norm());
  }
  const double factor =
      std::max(1.0, kAccelerationHeadroom * std::min(peak_mps2 / limits.acceleration_mps2, limits.emergency_factor()));
  const auto axis = [&](int i, double limit_mps) {
    return AxisBounds(std::clamp(kSpeedHeadroom * peak_mps[i], limit_mps, kSpeedHeadroom * limit_mps),
                      factor * limits.acceleration_mps2, factor * limits.jerk_mps3, factor * limits.snap_mps4);
  };
  const double turn_radps2 = kHeadingAccelerationHeadroom * limits.heading_acceleration_radps2;
  return {axis(0, limits.speed_mps), axis(1, limits.speed_mps), axis(2, limits.vertical_speed_mps),
          AxisBounds(kHeadingRateHeadroom * limits.heading_rate_radps, turn_radps2, turn_radps2 / kHeadingRampS,
                     turn_radps2 / square(kHeadingRampS))};
}

}  // namespace

MpcTracker::MpcTracker(const MotionLimits& limits) : limits_(limits) { reset(Time(), {}); }

void MpcTracker::reset(Time now, const Reference& reference) {
  time_ = now;
  states_ = axis_states(reference);
  for (int axis = 0; axis < 4; ++axis) plans_[axis].states.fill(states_[axis]);
  const Reference place{.position = reference.position, .heading = reference.heading};
  trajectories_.clear();
  follow(std::make_shared<const Trajectory>(Trajectory{now, duration_of(kMpcStepS), {place}}));
}

void MpcTracker::follow(std::shared_ptr<const Trajectory> trajectory) {
  const Time takeover = trajectory->start;
  std::erase_if(trajectories_, [&](const auto& earlier) { return takeover <= time_ || earlier->start >= takeover; });
  trajectories_.push_back(std::move(trajectory));
  braking_ = false;
  update_bounds();
}

void MpcTracker::brake() {
  if (braking_) return;
  trajectories_ = {std::make_shared<const Trajectory>(braking_trajectory(time_, reference_of(states_), limits_))};
  braking_ = true;
  update_bounds();
}

Reference MpcTracker::step(Time now) {
  if (braking_) {
    // The stop is within limits as it stands, and tracking would only delay it.
    time_ = now;
    states_ = axis_states(target_at(now));
  }
  while (time_ < now) {
    const Duration left = now - time_;
    const Duration span = seconds(left) < 1.5 * kMpcFirstStepS ? left : duration_of(kMpcFirstStepS);
    plan();
    for (int axis = 0; axis < 4; ++axis)
      states_[axis] = advance_axis(states_[axis], plans_[axis].snaps[0], seconds(span));
    time_ += span;
  }
  while (trajectories_.size() > 1 && trajectories_[1]->start <= time_) {
    trajectories_.erase(trajectories_.begin());
    update_bounds();
  }
  return reference_of(states_);
}

Trajectory MpcTracker::prediction() const {
  Trajectory prediction{time_, duration_of(kMpcStepS), {reference_of(states_)}};
  for (int k = 1; k < kMpcSteps; ++k) {
    prediction.samples.push_back(
        braking_ ? target_at(time_ + k * prediction.step)
                 : reference_of({plans_[0].states[k], plans_[1].states[k], plans_[2].states[k], plans_[3].states[k]}));
  }
  return prediction;
}

void MpcTracker::update_bounds() {
  bounds_.fill(AxisBounds::Zero());
  for (const auto& trajectory : trajectories_) {
    const std::array<AxisBounds, 4> needed = bounds_for(*trajectory, limits_);
    for (int axis = 0; axis < 4; ++axis) bounds_[axis] = bounds_[axis].max(needed[axis]);
  }
}

Reference MpcTracker::target_at(Time time) const {
  std::size_t index = trajectories_.size() - 1;
  while (index > 0 && trajectories_[index]->start > time) --index;
  const Trajectory& trajectory = *trajectories_[index];
  Reference target = trajectory.at(time);
  if (time > trajectory.end()) return {.position = target.position, .heading = target.heading};
  return target;
}

void MpcTracker::plan() {
  std::array<AxisTargets, 4> targets;
  double heading = states_[kHeadingAxis][0];
  for (int k = 0; k < kMpcSteps; ++k) {
    const Reference target = target_at(time_ + duration_of(kMpcFirstStepS) + k * duration_of(kMpcStepS));
    for (int axis = 0; axis < 3; ++axis) targets[axis][k] = {target.position[axis], target.velocity[axis]};
    heading += wrap_angle(target.heading - heading);
    targets[kHeadingAxis][k] = {heading, target.heading_rate};
  }
  for (int axis = 0; axis < 4; ++axis) plans_[axis] = mpc_.solve(states_[axis], targets[axis], bounds_[axis]);
}

}  // namespace myotis
