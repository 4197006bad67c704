#pragma once

#include <optional>

#include "myotis/core/motion.h"
#include "myotis/core/rig.h"

namespace myotis {

/// Notices the floor while the reference sinks through it: the thrust falls well below the weight, yet the UAV stays
/// above its reference and does not fall. Keep the controller's `on_ground` off until then.
class TouchdownDetector {
 public:
  explicit TouchdownDetector(const Airframe& airframe)
      : hover_thrust_(airframe.mass_kg * kGravityMps2 / airframe.max_thrust_n) {}

  /// Call with each control step's values. True once the floor has carried the UAV for 0.3 s.
  bool update(const VehicleState& state, const Reference& reference, const RateCommand& command);

 private:
  double hover_thrust_;
  std::optional<Time> carried_since_;
};

}  // namespace myotis
