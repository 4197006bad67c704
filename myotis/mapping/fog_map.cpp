#include "myotis/mapping/fog_map.h"

#include <map>

namespace myotis {

void FogMap::add(std::span<const Vec3f> returns, AnchorId anchor) {
  constexpr int kLeastReturns = 8;
  using Cell = GridIndex<FogMap>;
  struct Sum {
    Vec3 positions = Vec3::Zero();
    int count = 0;
  };
  std::map<Cell, Sum> sums;
  for (const Vec3f& point : returns) {
    Sum& sum = sums[Cell::containing(point.cast<double>(), 1 / kPatchRadiusM)];
    sum = {sum.positions + point.cast<double>(), sum.count + 1};
  }
  for (const auto& [cell, sum] : sums) {
    const Vec3 middle = sum.positions / sum.count;
    if (sum.count < kLeastReturns || contains(middle)) continue;
    index_.add(static_cast<int>(patches_.size()), middle);
    patches_.push_back({middle, anchor});
  }
}

void FogMap::follow(const AnchorMoves& moves) {
  for (int id = 0; id < std::ssize(patches_); ++id)
    index_.follow(moves, id, patches_[id].position, patches_[id].anchor);
}

}  // namespace myotis
