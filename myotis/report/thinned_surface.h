#pragma once

#include <cstddef>
#include <vector>

#include "myotis/mapping/map_record.h"

namespace myotis::html {

/// Patches of one size. A normal is zero where a patch is open on opposite sides, as a rod is.
struct ThinnedSurface {
  double patch_m = 0;
  std::vector<RecordedFacet> patches;
};

/// The dense map's occupied cells that border free space.
ThinnedSurface dense_surface(const MapRecord& map);
ThinnedSurface facet_surface(const MapRecord& map);

/// Joins patches into ones a whole number of times as large, until there are at most `most`, or 8 if that is less.
ThinnedSurface thinned_to(ThinnedSurface surface, std::size_t most);

}  // namespace myotis::html
