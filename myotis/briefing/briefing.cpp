#include "myotis/briefing/briefing.h"

#include <fmt/format.h>

#include "myotis/briefing/dangers.h"
#include "myotis/briefing/floor_neighbours.h"

namespace myotis {
namespace {

/// About where a person could lie unseen.
constexpr double kLeastPatchM2 = 4;
constexpr std::size_t kMostPatches = 15;

void add_unsearched(const Terrain& terrain, const std::vector<TerrainIndex>& floors, Briefing& briefing) {
  std::vector<TerrainIndex> unseen;
  std::ranges::copy_if(floors, std::back_inserter(unseen),
                       [&](const TerrainIndex& voxel) { return !terrain.footing(voxel)->searched; });
  briefing.floor_m2 = area_m2_of(floors.size());
  briefing.unsearched_m2 = area_m2_of(unseen.size());
  for (const std::vector<TerrainIndex>& cluster : clusters_of(unseen)) {
    const double area_m2 = area_m2_of(cluster.size());
    if (area_m2 >= kLeastPatchM2) briefing.unsearched.push_back({Terrain::centre_of(middle_of(cluster)), area_m2});
  }
  std::ranges::stable_sort(briefing.unsearched, std::greater(), &Briefing::Patch::area_m2);
  briefing.unsearched.resize(std::min(briefing.unsearched.size(), kMostPatches));
}

}  // namespace

Briefing prepare_briefing(Knowledge known) {
  TeamWalls walls;
  walls.update(known.walls);
  const std::vector<PlacedPiece> pieces = walls.pieces();
  const Terrain terrain(pieces);
  const std::vector<TerrainIndex> floors = main_floors(terrain);

  Briefing briefing{.known = std::move(known), .levels = levels_of(terrain, floors)};
  std::vector<Vec3> survivors;
  for (const Find& find : briefing.known.finds) {
    if (find.kind == ArtifactClass::kSurvivor) survivors.push_back(find.position);
  }
  for (const Way& way : find_ways(terrain, briefing.known.entrance, survivors)) {
    briefing.routes.push_back(measure_route(terrain, way));
  }
  const std::vector<Danger> seen = dangers_in(terrain, floors, pieces);
  briefing.known.dangers.insert(briefing.known.dangers.begin(), seen.begin(), seen.end());
  add_unsearched(terrain, floors, briefing);

  Box everywhere;
  for (const PlacedPiece& placed : pieces) {
    everywhere.extend(placed.extent());
    if (!placed.is_fine()) briefing.coarse_share += 1.0 / static_cast<double>(pieces.size());
  }
  briefing.surface = merged_surface(pieces, everywhere);
  return briefing;
}

std::string tag_of(const Find& find) { return fmt::format("A{}", find.id); }
std::string tag_of_danger(std::size_t index) { return fmt::format("H{}", index + 1); }
std::string tag_of_patch(std::size_t index) { return fmt::format("U{}", index + 1); }

std::string verdict_on(const FootRoute& route, const Find& survivor) {
  if (route.line.empty()) return "No route: no floor has been mapped.";
  if (!route.arrives) {
    return fmt::format("No way through is known. The route ends {:.0f} m from the survivor, after {:.0f} m.",
                       (route.line.back() - survivor.position).norm(), route.length_m);
  }
  const auto hard = std::ranges::find_if_not(route.stretches, &FootRoute::Stretch::can_be_walked);
  if (hard == route.stretches.end()) return fmt::format("{:.0f} m on foot from the entrance.", route.length_m);
  return fmt::format("{:.0f} m from the entrance, but not all on foot. After {:.0f} m: {}", route.length_m,
                     hard->along_m, describe(*hard));
}

}  // namespace myotis
