#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "myotis/sim/generate/passage.h"

namespace myotis::worldgen {

/// The rock that is left once all passages are hollowed out of it.
class RockField {
 public:
  /// The passages must outlive it.
  RockField(std::span<const Passage> passages, std::uint64_t seed);

  /// Near the rock's surface, roughly the distance to it; positive in the rock.
  double depth_m(const Vec3& point) const;

 private:
  double noise(const Vec3& point) const;

  std::uint64_t seed_;
  std::map<std::pair<int, int>, std::vector<const Passage*>> passages_by_column_;
};

}  // namespace myotis::worldgen
