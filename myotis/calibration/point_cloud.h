#pragma once

#include <memory>
#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// The first point in each cube of side `cell_m`, of those that are finite and between 0.5 m and `max_range_m` from the
/// origin. Nearer ones are the vehicle itself, or a driver's mark for no return.
std::vector<Vec3> thinned_returns(std::span<const Vec3f> cloud, double cell_m, double max_range_m);

/// Points with a k-d tree over them.
class SearchableCloud {
 public:
  explicit SearchableCloud(std::vector<Vec3> points);
  ~SearchableCloud();

  const std::vector<Vec3>& points() const;
  /// Indices into points().
  std::vector<std::uint32_t> within(const Vec3& centre, double radius_m) const;
  /// Fills `found` with the indices of the nearest points, nearest first, and returns the part that was filled.
  std::span<std::uint32_t> nearest(const Vec3& centre, std::span<std::uint32_t> found) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace myotis
