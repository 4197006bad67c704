#pragma once

#include <memory>

#include "myotis/core/motion.h"

namespace myotis {

/// What the mission tells the control stage.
struct MotionOrder {
  enum class Kind { kTakeOff, kFly, kLand };

  Kind kind = Kind::kFly;
  std::shared_ptr<const Trajectory> trajectory;
  /// For a landing: the height at which the body will stand.
  double standing_z = 0;
};

}  // namespace myotis
