#include "myotis/localization/lidar/thrust_observer.h"

namespace myotis {

InertialState ThrustObserver::reckoned(Time time) const {
  InertialState state = *state_;
  for (const ImuStep& step : model_.steps(state.time, time)) state.advance(step);
  state.time = time;
  return state;
}

std::optional<Vec3> ThrustObserver::position_at(Time time) const {
  return state_ ? std::optional(reckoned(time).position) : std::nullopt;
}

OdometryFix ThrustObserver::completed(OdometryFix fix, Time middle) {
  // Errors of position, velocity and force all fade at this rate.
  constexpr double kFadePerS = 5;
  const Vec3 measured = fix.T_world_body.translation() - seconds(fix.time - middle) * fix.velocity;
  const Quat orientation(fix.T_world_body.linear());
  if (!state_) {
    state_ = InertialState{middle, orientation, measured};
  } else if (middle > state_->time) {
    const double span_s = seconds(middle - state_->time);
    const double kept = std::exp(-kFadePerS * span_s);
    state_ = reckoned(middle);
    const Vec3 surprise = measured - state_->position;
    state_->position += (1 - kept * square(kept)) * surprise;
    state_->velocity += 1.5 * square(1 - kept) * (1 + kept) / span_s * surprise;
    state_->accelerometer_bias -= (1 - kept) * square((1 - kept) / span_s) * (orientation.conjugate() * surprise);
  }
  const InertialState at_end = reckoned(fix.time);
  state_->orientation = (orientation * at_end.orientation.conjugate() * state_->orientation).normalized();
  fix.T_world_body.translation() = at_end.position;
  fix.velocity = at_end.velocity;
  fix.accelerometer_bias = at_end.accelerometer_bias;
  return fix;
}

}  // namespace myotis
