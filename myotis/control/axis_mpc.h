#pragma once

#include "myotis/control/axis_lqr.h"

namespace myotis {

/// The largest velocity, acceleration, jerk and snap, in either direction.
using AxisBounds = Eigen::Array4d;

/// The position and velocity wanted at the end of each step.
using AxisTargets = Horizon<Eigen::Vector2d>;

/// The tracker's quadratic programme for one axis.
class AxisMpc {
 public:
  AxisMpc();

  /// The bounds hold between the steps too. From a start beyond them, the plan gets back within them at once.
  AxisPlan solve(const AxisState& start, const AxisTargets& targets, const AxisBounds& bounds) const;

 private:
  AxisLqr unconstrained_;
};

}  // namespace myotis
