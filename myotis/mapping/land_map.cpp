#include "myotis/mapping/land_map.h"

namespace myotis {

void LandMap::add(const Anchored& spot) {
  if (!index_.within(spot.position, kSpacingM).empty()) return;
  index_.add(static_cast<int>(spots_.size()), spot.position);
  spots_.push_back(spot);
}

void LandMap::follow(const AnchorMoves& moves) {
  for (int id = 0; id < std::ssize(spots_); ++id) index_.follow(moves, id, spots_[id].position, spots_[id].anchor);
}

}  // namespace myotis
