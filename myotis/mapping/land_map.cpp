#include "myotis/mapping/land_map.h"

namespace myotis {

void LandMap::add(const Vec3& spot) {
  if (!index_.within(spot, kSpacingM).empty()) return;
  index_.add(static_cast<int>(spots_.size()), spot);
  spots_.push_back(spot);
}

}  // namespace myotis
