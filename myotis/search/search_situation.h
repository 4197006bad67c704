#pragma once

#include "myotis/core/motion.h"

namespace myotis {

struct SearchSituation {
  VehicleState state;
  /// Where it will be in a moment. Costs count from here, so that turning back has its price.
  Vec3 ahead = Vec3::Zero();
  /// The return position, and a place on the way there some 25 m off.
  Vec3 home = Vec3::Zero();
  Vec3 homeward = Vec3::Zero();
  /// As in Journey.
  double budget = 0;
};

}  // namespace myotis
