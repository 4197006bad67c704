#pragma once

#include <optional>
#include <vector>

#include "myotis/mapping/clearance_field.h"
#include "myotis/mapping/dense_map.h"

namespace myotis {

/// Clearance from a DenseMap's surfaces, from unknown space and from the bounds. It follows the map as that changes.
class ObstacleField final : public ClearanceField {
 public:
  static constexpr double kMaxReachM = 3;

  /// Unknown space reaches `unknown_margin_m` into the free cells beside it.
  explicit ObstacleField(const DenseMap& map, const std::optional<Box>& bounds = std::nullopt,
                         double unknown_margin_m = 0);

  Clearance nearest(const Vec3& point, double reach_m) const override;

  const DenseMap& map() const { return map_; }
  /// The bounds are a box in the world frame, which is the map's own until this is called.
  void set_bounds(const Box& bounds, const Pose& T_world_map) {
    bounds_ = bounds;
    T_world_map_ = T_world_map;
  }
  const std::optional<Box>& bounds() const { return bounds_; }
  bool within_bounds(const Vec3& point) const { return !bounds_ || bounds_->contains(T_world_map_ * point); }

 private:
  /// A block's obstacle points: all x, then all y, then all z.
  struct Points {
    std::optional<BlockIndex> index;
    std::uint32_t checked_at = 0;
    std::uint32_t revision = 0;
    Eigen::AlignedBox3f extent;
    std::vector<float> coordinates;
  };

  const Points& points_of(const BlockIndex& index) const;
  void collect(const BlockIndex& index, const DenseBlock& block, Points& points) const;
  Clearance from_bounds(const Vec3& point, double reach_m) const;

  const DenseMap& map_;
  std::optional<Box> bounds_;
  Pose T_world_map_ = Pose::Identity();
  double unknown_margin_m_;
  /// Steps to the blocks within kMaxReachM, each with the least distance that it can have, nearest first.
  std::vector<std::pair<float, BlockIndex>> surroundings_;
  /// Direct-mapped, so that its size is bounded and far blocks drop out.
  mutable std::vector<Points> cache_;
  mutable std::vector<Vec3f> scratch_;
};

}  // namespace myotis
