#include "myotis/report/thinned_surface.h"

#include <algorithm>
#include <cmath>

#include "myotis/mapping/grid_index.h"

namespace myotis::html {
namespace {

using PatchIndex = GridIndex<struct PatchGrid>;

constexpr int kCellsAlongFacet = 4;
/// However large the patches, each octant keeps its own.
constexpr std::size_t kOctants = 8;

Vec3f normal_of(std::uint8_t free_sides) {
  const auto open = [&](int side) { return static_cast<float>(free_sides >> side & 1); };
  return Vec3f(open(1) - open(0), open(3) - open(2), open(5) - open(4)).normalized();
}

ThinnedSurface joined(const std::vector<RecordedFacet>& patches, double patch_m) {
  ThinnedSurface surface{patch_m};
  std::vector<float> counts;
  GridTable<PatchIndex, std::size_t> places;
  for (const RecordedFacet& patch : patches) {
    const auto index = PatchIndex::containing(patch.position, 1 / patch_m);
    const auto [place, is_new] = places.try_emplace(index, counts.size());
    if (is_new) {
      surface.patches.push_back({((index.corner().array() + 0.5) * patch_m).cast<float>(), Vec3f::Zero()});
      counts.push_back(0);
    }
    surface.patches[place->second].normal += patch.normal;
    surface.patches[place->second].seen += patch.seen;
    ++counts[place->second];
  }
  for (std::size_t i = 0; i < counts.size(); ++i) {
    surface.patches[i].normal.normalize();
    surface.patches[i].seen /= counts[i];
  }
  return surface;
}

}  // namespace

ThinnedSurface dense_surface(const MapRecord& map) {
  ThinnedSurface surface{map.cell_m};
  surface.patches.reserve(map.free_sides.size());
  for (std::size_t i = 0; i < map.free_sides.size(); ++i) {
    if (map.free_sides[i] != 0) surface.patches.push_back({map.occupied_centres.at(i), normal_of(map.free_sides[i])});
  }
  return surface;
}

ThinnedSurface facet_surface(const MapRecord& map) { return {kCellsAlongFacet * map.cell_m, map.facets}; }

ThinnedSurface thinned_to(ThinnedSurface surface, std::size_t most) {
  most = std::max(most, kOctants);
  if (surface.patches.size() <= most) return surface;
  // The count of a surface's patches falls with the square of their size.
  double factor = std::ceil(std::sqrt(static_cast<double>(surface.patches.size()) / static_cast<double>(most)));
  for (;; factor = std::ceil(1.2 * factor)) {
    ThinnedSurface coarser = joined(surface.patches, factor * surface.patch_m);
    if (coarser.patches.size() <= most) return coarser;
  }
}

}  // namespace myotis::html
