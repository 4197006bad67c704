#pragma once

#include "myotis/mission/flight_context.h"

namespace myotis {

/// The behaviour that flies to a given position, or as near to it as the map allows while that grows.
class GoToPosition {
 public:
  GoToPosition(FlightContext& flight, const Vec3& target) : flight_(flight), target_(target) {}

  /// True once it is there, or can get no nearer.
  bool fly();

 private:
  FlightContext& flight_;
  Vec3 target_;
  std::optional<Vec3> nearest_;
  Interval planning_{std::chrono::seconds(1)};
};

}  // namespace myotis
