#pragma once

#include <optional>

#include "myotis/core/motion.h"

namespace myotis {

/// Notices the floor while the reference sinks through it: the thrust falls well below the weight, yet the UAV stays
/// above its reference and does not fall. Keep the controller's `on_ground` off until then.
class TouchdownDetector {
 public:
  /// As learnt before the landing, since the floor will pass for a loss of weight.
  explicit TouchdownDetector(double hover_thrust) : hover_thrust_(hover_thrust) {}

  /// Call with each control step's values. True once the floor has carried the UAV for 0.3 s.
  bool update(const VehicleState& state, const Reference& reference, const RateCommand& command);

 private:
  double hover_thrust_;
  std::optional<Time> carried_since_;
};

}  // namespace myotis
