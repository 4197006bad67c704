#pragma once

#include "myotis/mission/flight_context.h"

namespace myotis {

/// The behaviour that leaves fog, or crosses it to get home: back along the way it came, without the map, blocking the
/// fog's area as it goes. It stops for what is solid.
class Backtracking {
 public:
  explicit Backtracking(FlightContext& flight);

  /// True once it is well clear of the fog, or has nowhere further back to go.
  bool fly();

 private:
  /// How much further it may go, if there is something solid on the trail ahead.
  std::optional<double> room_before_solid_m(const FogView& view) const;

  FlightContext& flight_;
  Vec3 last_in_fog_;
  std::optional<Vec3> last_block_;
};

}  // namespace myotis
