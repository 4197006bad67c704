#pragma once

#include <optional>
#include <vector>

#include "myotis/mapping/dense_map.h"

namespace myotis {

struct Clearance {
  double distance_m = 0;
  /// The unit vector away from the nearest obstacle; zero if none is within reach, or the point is not in known space.
  Vec3 away = Vec3::Zero();
};

/// Anything that knows how far a point is from obstacles.
class ClearanceField {
 public:
  virtual ~ClearanceField() = default;

  /// Obstacles further away than `reach_m` are not looked for: the distance is at most that.
  virtual Clearance nearest(const Vec3& point, double reach_m) const = 0;

  double clearance(const Vec3& point, double reach_m) const { return nearest(point, reach_m).distance_m; }

  /// The least clearance from `a` to `b`, at most `reach_m`. It stops looking once it finds less than `enough_m`.
  double least_along(const Vec3& a, const Vec3& b, double reach_m, double enough_m = 0) const;

  struct Climbed {
    Vec3 position;
    double clearance_m;
  };
  /// Moves a point away from obstacles until it has `wanted_m` of clearance or can gain no more. It moves at most
  /// `max_move_m`, and only across `axis` (a unit vector, or zero), so that a point in a doorway stays in the doorway.
  Climbed climb(const Vec3& start, const Vec3& axis, double wanted_m, double max_move_m) const;
};

/// Clearance from a DenseMap's surfaces, from unknown space and from the bounds. It follows the map as that changes.
class ObstacleField final : public ClearanceField {
 public:
  static constexpr double kMaxReachM = 3;

  explicit ObstacleField(const DenseMap& map, const std::optional<Box>& bounds = std::nullopt);

  /// One of the same map, in which unknown space reaches `margin_m` into the free cells beside it.
  ObstacleField with_unknown_margin(double margin_m) const;

  Clearance nearest(const Vec3& point, double reach_m) const override;

  const DenseMap& map() const { return map_; }
  bool within_bounds(const Vec3& point) const { return !bounds_ || bounds_->contains(point); }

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
  double unknown_margin_m_ = 0;
  /// Steps to the blocks within kMaxReachM, each with the least distance that it can have, nearest first.
  std::vector<std::pair<float, BlockIndex>> surroundings_;
  /// Direct-mapped, so that its size is bounded and far blocks drop out.
  mutable std::vector<Points> cache_;
  mutable std::vector<Vec3f> scratch_;
};

}  // namespace myotis
