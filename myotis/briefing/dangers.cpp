#include "myotis/briefing/dangers.h"

#include <fmt/format.h>

#include "myotis/briefing/floor_neighbours.h"

namespace myotis {
namespace {

/// Fewer voxels are dust, a cable or a passing teammate.
constexpr std::size_t kLeastObstructionVoxels = 16;
constexpr double kLeastDropM = 2;
constexpr double kDeepestDropM = 100;
constexpr std::size_t kLeastEdgeVoxels = 3;
/// Dangers of one kind that are nearer than this are told as one.
constexpr double kOneDangerWithinM = 8;

double plan_radius_of(const std::vector<TerrainIndex>& cluster, const Vec3& middle) {
  double radius_m = Terrain::kVoxelM;
  for (const TerrainIndex& voxel : cluster) {
    radius_m = std::max(radius_m, (Terrain::centre_of(voxel) - middle).head<2>().norm());
  }
  return std::min(radius_m, kOneDangerWithinM);
}

/// How far the free space beside a footing reaches below it.
double drop_beside(const Terrain& terrain, const TerrainIndex& footing) {
  int deepest = 0;
  for (const TerrainIndex& step : kFloorSteps) {
    if (terrain.is_solid(footing + step) || terrain.is_solid(above(footing + step))) continue;
    // The face of the drop takes up the first column.
    const TerrainIndex beyond = footing + step + step;
    int depth = 0;
    while (terrain.is_free(above(beyond, -depth)) && depth * Terrain::kVoxelM < kDeepestDropM) ++depth;
    deepest = std::max(deepest, depth - 1);
  }
  return deepest * Terrain::kVoxelM;
}

void add_unless_told(Danger danger, std::vector<Danger>& dangers) {
  const auto tells_it = [&](const Danger& other) {
    return other.kind == danger.kind && (other.position - danger.position).norm() < kOneDangerWithinM;
  };
  if (std::ranges::none_of(dangers, tells_it)) dangers.push_back(std::move(danger));
}

std::vector<std::vector<TerrainIndex>> large_clusters(const std::vector<TerrainIndex>& voxels, std::size_t least) {
  std::vector<std::vector<TerrainIndex>> clusters = clusters_of(voxels);
  std::erase_if(clusters, [&](const auto& cluster) { return cluster.size() < least; });
  std::ranges::stable_sort(clusters, std::greater(), [](const auto& cluster) { return cluster.size(); });
  return clusters;
}

}  // namespace

std::vector<Danger> dangers_in(const Terrain& terrain, const std::vector<TerrainIndex>& floors,
                               const std::vector<PlacedPiece>& pieces) {
  std::vector<Danger> dangers;
  for (const auto& cluster : large_clusters(terrain.appeared(), kLeastObstructionVoxels)) {
    const Vec3 middle = Terrain::centre_of(middle_of(cluster));
    add_unless_told({Danger::Kind::kObstruction, middle, plan_radius_of(cluster, middle),
                     "This was open at first: a rockfall, a door, or something that moves"},
                    dangers);
  }

  const auto drop_m = [&](const TerrainIndex& footing) { return drop_beside(terrain, footing); };
  std::vector<TerrainIndex> edges;
  std::ranges::copy_if(floors, std::back_inserter(edges), [&](const auto& at) { return drop_m(at) >= kLeastDropM; });
  for (const auto& cluster : large_clusters(edges, kLeastEdgeVoxels)) {
    const Vec3 middle = Terrain::centre_of(middle_of(cluster));
    add_unless_told({Danger::Kind::kDrop, middle, plan_radius_of(cluster, middle),
                     fmt::format("The floor drops by {:.0f} m", drop_m(std::ranges::max(cluster, {}, drop_m)))},
                    dangers);
  }

  for (const PlacedPiece& placed : pieces) {
    if (!placed.piece->foggy) continue;
    add_unless_told(
        {Danger::Kind::kFog, placed.extent().center(), placed.piece->size_m() / 2, "A UAV could not see through it"},
        dangers);
  }
  return dangers;
}

std::string_view name_of(Danger::Kind kind) {
  static constexpr std::array kNames{"New obstruction", "Drop", "Fog or smoke", "Closed area", "Silent UAV"};
  return kNames[static_cast<std::size_t>(kind)];
}

}  // namespace myotis
