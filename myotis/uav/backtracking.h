#pragma once

#include "myotis/uav/flight_context.h"

namespace myotis {

/// The behaviour that leaves fog: back along the way it came, blind, blocking the fog's area as it goes.
class Backtracking {
 public:
  explicit Backtracking(FlightContext& flight);

  /// True once it is well clear of the fog, or has nowhere further back to go.
  bool fly();

 private:
  FlightContext& flight_;
  Vec3 last_in_fog_;
  std::optional<Vec3> last_block_;
};

}  // namespace myotis
