#include "myotis/localization/lidar/thrust_observer.h"

#include <algorithm>

#include "myotis/registration/principal_axes.h"

namespace myotis {
namespace {

/// Errors of position, velocity and force all fade at this rate, where the scan decides the position.
constexpr double kObserverFadePerS = 5;

struct ObserverGains {
  double position;
  double velocity;
  double force;
};

/// A scan that shows only a `share` of the error needs slower gains: fixed ones would swing ever wider.
ObserverGains observer_gains(double share, double span_s) {
  share = std::clamp(share, 0.01, 1.0);
  const double position = 1 - std::exp(-3 * kObserverFadePerS * span_s);
  const double kept = std::cbrt(1 - position * share);
  return {position, 1.5 * square(1 - kept) * (1 + kept) / span_s / share,
          (1 - kept) * square((1 - kept) / span_s) / share};
}

}  // namespace

InertialState ThrustObserver::reckoned(Time time) const {
  InertialState state = model_.reckoned(*state_, time);
  state.time = time;
  return state;
}

std::optional<Vec3> ThrustObserver::position_at(Time time) const {
  return state_ ? std::optional(reckoned(time).position) : std::nullopt;
}

OdometryFix ThrustObserver::completed(OdometryFix fix, Time middle) {
  const Vec3 measured = fix.T_world_body.translation() - seconds(fix.time - middle) * fix.velocity;
  const Quat orientation(fix.T_world_body.linear());
  if (!state_) {
    state_ = InertialState{middle, orientation, measured};
  } else if (middle > state_->time) {
    const double span_s = seconds(middle - state_->time);
    state_ = reckoned(middle);
    const Vec3 surprise = measured - state_->position;
    const PrincipalAxes shares = principal_axes(fix.scan_share);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 along = surprise.dot(shares.axes.col(axis)) * shares.axes.col(axis);
      const ObserverGains gains = observer_gains(shares.values[axis], span_s);
      state_->position += gains.position * along;
      state_->velocity += gains.velocity * along;
      state_->accelerometer_bias -= gains.force * (orientation.conjugate() * along);
    }
  }
  const InertialState at_end = reckoned(fix.time);
  state_->orientation = (orientation * at_end.orientation.conjugate() * state_->orientation).normalized();
  fix.T_world_body.translation() = at_end.position;
  fix.velocity = at_end.velocity;
  fix.accelerometer_bias = at_end.accelerometer_bias;
  return fix;
}

}  // namespace myotis
