#pragma once

#include <array>
#include <memory>
#include <vector>

#include "myotis/control/axis_mpc.h"
#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

/// Flies a virtual vehicle along the trajectory by model predictive control; that vehicle's state is the controller's
/// reference. It is smooth and within limits whatever the trajectory does.
class MpcTracker {
 public:
  explicit MpcTracker(const MotionLimits& limits);

  /// Puts the virtual vehicle at `reference`, and makes it hold that place.
  void reset(Time now, const Reference& reference);
  /// Reads the trajectory's positions, velocities and headings, and holds its last place once it ends. If it starts in
  /// the future, the present one stays in force until then.
  void follow(std::shared_ptr<const Trajectory> trajectory);
  /// Flies braking_trajectory() from the last step's reference and holds. Calling it again meanwhile changes nothing.
  void brake();

  /// Where to be at `now`. Meant for every 10 ms; a longer gap is caught up.
  Reference step(Time now);
  /// The next 7.8 s as planned at the last step, every 0.2 s.
  Trajectory prediction() const;

 private:
  void update_bounds();
  Reference target_at(Time time) const;
  void plan();

  MotionLimits limits_;
  /// For x, y, z and the heading.
  std::array<AxisBounds, 4> bounds_{};
  std::array<AxisPlan, 4> plans_{};
  std::array<AxisState, 4> states_{};
  AxisMpc mpc_;
  Time time_;
  /// The one in force, then those that have yet to start, in order.
  std::vector<std::shared_ptr<const Trajectory>> trajectories_;
  bool braking_ = false;
};

}  // namespace myotis
