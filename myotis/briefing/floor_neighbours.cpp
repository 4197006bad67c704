#include "myotis/briefing/floor_neighbours.h"

namespace myotis {

std::vector<std::vector<TerrainIndex>> clusters_of(const std::vector<TerrainIndex>& voxels) {
  GridTable<TerrainIndex, bool> left;
  for (const TerrainIndex& voxel : voxels) left[voxel] = true;
  std::vector<std::vector<TerrainIndex>> clusters;
  for (const TerrainIndex& first : voxels) {
    if (left.erase(first) == 0) continue;
    std::vector<TerrainIndex>& cluster = clusters.emplace_back(1, first);
    for (std::size_t done = 0; done < cluster.size(); ++done) {
      for_each_index_near<TerrainIndex>(cluster[done].corner(), 1, 1, [&](const TerrainIndex& next) {
        if (left.erase(next) > 0) cluster.push_back(next);
      });
    }
  }
  return clusters;
}

TerrainIndex middle_of(const std::vector<TerrainIndex>& cluster) {
  Vec3 mean = Vec3::Zero();
  for (const TerrainIndex& voxel : cluster) mean += voxel.corner() / static_cast<double>(cluster.size());
  return std::ranges::min(cluster, {}, [&](const TerrainIndex& voxel) { return (voxel.corner() - mean).norm(); });
}

}  // namespace myotis
