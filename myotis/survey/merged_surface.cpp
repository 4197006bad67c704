#include "myotis/survey/merged_surface.h"

#include <ranges>

namespace myotis {
namespace {

/// Points of different pieces this close, as a share of their size, are of one surface if they face the same way.
constexpr float kSameSurfaceShare = 0.7F;
constexpr double kBucketM = 0.8;

class PointBuckets {
 public:
  std::vector<WallPoint> points;

  /// Whether it repeats one that is indexed, which then counts as searched if either was.
  bool absorbs(const WallPoint& point) {
    const float reach_m = kSameSurfaceShare * point.size_m;
    bool found = false;
    for_each_index_near<VoxelIndex>(point.position.cast<double>(), reach_m, 1 / kBucketM, [&](const VoxelIndex& at) {
      const auto bucket = buckets_.find(at);
      if (bucket == buckets_.end()) return;
      for (const std::uint32_t index : bucket->second) {
        WallPoint& other = points[index];
        if ((other.position - point.position).norm() > reach_m || other.normal.dot(point.normal) <= 0) continue;
        other.searched = other.searched || point.searched;
        found = true;
      }
    });
    return found;
  }

  void index_new_points() {
    for (; indexed_ < points.size(); ++indexed_) {
      buckets_[VoxelIndex::containing(points[indexed_].position, 1 / kBucketM)].push_back(indexed_);
    }
  }

 private:
  GridTable<VoxelIndex, std::vector<std::uint32_t>> buckets_;
  std::uint32_t indexed_ = 0;
};

}  // namespace

std::vector<WallPoint> merged_surface(std::span<const PlacedPiece> pieces, const Box& region) {
  PointBuckets merged;
  for (const PlacedPiece& placed : std::views::reverse(pieces)) {
    if (!placed.extent().intersects(region)) continue;
    const WallPiece& piece = *placed.piece;
    for (std::size_t place = 0; place < piece.voxels.size(); ++place) {
      if (!piece.voxels[place].is_surface()) continue;
      const Vec3 position = placed.T_world_piece * piece.point_of(place);
      if ((position.array() < region.min().array()).any() || (position.array() >= region.max().array()).any()) continue;
      const WallPoint point{position.cast<float>(),
                            (placed.T_world_piece.linear() * piece.normal_of(place)).cast<float>(),
                            static_cast<float>(piece.voxel_m), piece.voxels[place].searched};
      if (!merged.absorbs(point)) merged.points.push_back(point);
    }
    merged.index_new_points();
  }
  return std::move(merged.points);
}

}  // namespace myotis
