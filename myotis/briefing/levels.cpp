#include "myotis/briefing/levels.h"

#include "myotis/briefing/floor_neighbours.h"
#include "myotis/briefing/outlines.h"

namespace myotis {
namespace {

constexpr double kLeastFloorM2 = 4;
/// Two floors need two plans if so much of one lies over the other, or they are so large and so far apart.
constexpr double kLeastOverlapM2 = 12;
constexpr double kLeastLevelM2 = 12;
constexpr int kStoreyVoxels = 6;
constexpr std::size_t kMostLevels = 16;
/// What lies this far under a level's lowest floor is still on that level.
constexpr double kBelowFloorM = 0.8;

/// The height from which footings go to an upper level, if they need one. They are in order.
std::optional<int> parting_height(const std::vector<TerrainIndex>& floors) {
  const auto [lowest, highest] = std::ranges::minmax(floors, {}, &TerrainIndex::z);
  const std::size_t heights = highest.z - lowest.z + 1;
  // At each height: the footings there, and the pairs over each other that a parting there would separate.
  std::vector<std::size_t> counts(heights);
  std::vector<std::size_t> parted(heights);
  for (std::size_t i = 0; i < floors.size(); ++i) {
    ++counts[floors[i].z - lowest.z];
    if (i == 0 || floors[i - 1].x != floors[i].x || floors[i - 1].y != floors[i].y) continue;
    if (floors[i].z - floors[i - 1].z < kStoreyVoxels) continue;
    for (int z = floors[i - 1].z + 1; z <= floors[i].z; ++z) ++parted[z - lowest.z];
  }

  const std::size_t most_parted = std::ranges::max(parted);
  if (area_m2_of(most_parted) >= kLeastOverlapM2) {
    std::optional<std::size_t> best;
    for (std::size_t z = 0; z < heights; ++z) {
      if (2 * parted[z] >= most_parted && (!best || counts[z] < counts[*best])) best = z;
    }
    return lowest.z + static_cast<int>(*best);
  }
  std::size_t below = 0;
  int empty = 0;
  for (std::size_t z = 0; z < heights; below += counts[z++]) {
    empty = counts[z] == 0 ? empty + 1 : 0;
    if (empty >= kStoreyVoxels && area_m2_of(std::min(below, floors.size() - below)) >= kLeastLevelM2) {
      return lowest.z + static_cast<int>(z);
    }
  }
  return std::nullopt;
}

Level level_of(const Terrain& terrain, const std::vector<TerrainIndex>& floors) {
  Level level;
  PlanCells all;
  PlanCells unsearched;
  for (const TerrainIndex& voxel : floors) {
    const Vec3 centre = Terrain::centre_of(voxel);
    level.extent.extend(Vec3(centre.x(), centre.y(), terrain.footing(voxel)->floor_m));
    all.try_emplace({voxel.x, voxel.y}, voxel.z);
    if (!terrain.footing(voxel)->searched) unsearched.try_emplace({voxel.x, voxel.y}, voxel.z);
  }
  // A wall may lean, or stand behind a strip of rubble that is no floor.
  const auto meets_wall = [&](const TerrainIndex& footing, const TerrainIndex& step) {
    const std::array beyond{footing + step, footing + step + step, footing + step + step + step};
    return std::ranges::any_of(beyond, [&](const TerrainIndex& voxel) {
      return terrain.is_solid(voxel) || terrain.is_solid(above(voxel)) || terrain.is_solid(above(voxel, 2));
    });
  };
  for (const Outline& outline : outlines_of(all)) {
    level.floor.push_back(line_of(outline));
    std::ranges::move(parts_of(outline, meets_wall), std::back_inserter(level.walls));
  }
  for (const Outline& outline : outlines_of(unsearched)) level.unsearched.push_back(line_of(outline));
  return level;
}

}  // namespace

std::vector<TerrainIndex> main_floors(const Terrain& terrain) {
  std::vector<TerrainIndex> floors;
  for (const std::vector<TerrainIndex>& cluster : clusters_of(terrain.footings())) {
    if (area_m2_of(cluster.size()) >= kLeastFloorM2) floors.insert(floors.end(), cluster.begin(), cluster.end());
  }
  std::ranges::sort(floors);
  return floors;
}

std::vector<Level> levels_of(const Terrain& terrain, const std::vector<TerrainIndex>& floors) {
  std::vector<Level> levels;
  // The lowest is last.
  std::vector<std::vector<TerrainIndex>> bands;
  if (!floors.empty()) bands.push_back(floors);
  while (!bands.empty()) {
    std::vector<TerrainIndex>& band = bands.back();
    const std::optional<int> parting = levels.size() + bands.size() < kMostLevels ? parting_height(band) : std::nullopt;
    if (!parting) {
      levels.push_back(level_of(terrain, band));
      bands.pop_back();
      continue;
    }
    const auto lower = std::ranges::stable_partition(band, [&](const TerrainIndex& at) { return at.z >= *parting; });
    std::vector<TerrainIndex> lower_band(lower.begin(), lower.end());
    band.erase(lower.begin(), lower.end());
    bands.push_back(std::move(lower_band));
  }
  return levels;
}

std::size_t level_at(const std::vector<Level>& levels, double height_m) {
  std::size_t index = levels.size() - 1;
  // Where a ramp joins two, things stand a little above the floor that they belong to.
  const auto lies_below = [&](std::size_t upper) {
    const double lowest_m = levels[upper].extent.min().z();
    return height_m < std::max(lowest_m - kBelowFloorM, levels[upper - 1].extent.max().z() + kBelowFloorM);
  };
  while (index > 0 && lies_below(index)) --index;
  return index;
}

}  // namespace myotis
