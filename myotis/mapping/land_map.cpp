#include "myotis/mapping/land_map.h"

#include <algorithm>

namespace myotis {

void LandMap::add(const Vec3& spot) {
  if (is_invalid(spot) || !index_.within(spot, kSpacingM).empty()) return;
  index_.add(static_cast<int>(spots_.size()), spot);
  spots_.push_back(spot);
}

void LandMap::invalidate(const Vec3& place) {
  invalid_.push_back(place);
  for (const int id : index_.within(place, kInvalidRadiusM)) index_.remove(id, spots_[id]);
}

bool LandMap::is_invalid(const Vec3& place) const {
  return std::ranges::any_of(invalid_, [&](const Vec3& bad) { return (bad - place).norm() <= kInvalidRadiusM; });
}

std::vector<Vec3> LandMap::all() const {
  std::vector<Vec3> valid = spots_;
  std::erase_if(valid, [&](const Vec3& spot) { return is_invalid(spot); });
  return valid;
}

}  // namespace myotis
