#include "myotis/calibration/point_cloud.h"

#include <array>
#include <set>

#include "myotis/core/point_tree.h"

namespace myotis {

std::vector<Vec3> thinned_returns(std::span<const Vec3f> cloud, double cell_m, double max_range_m) {
  constexpr double kMinRangeM = 0.5;
  std::set<std::array<double, 3>> cells;
  std::vector<Vec3> points;
  for (const Vec3f& point : cloud) {
    if (!(point.norm() >= kMinRangeM && point.norm() <= max_range_m)) continue;
    const Vec3 cell = (point.cast<double>() / cell_m).array().floor();
    if (cells.insert({cell.x(), cell.y(), cell.z()}).second) points.emplace_back(point.cast<double>());
  }
  return points;
}

struct SearchableCloud::Tree : PointTree<Vec3> {
  using PointTree::PointTree;
};

SearchableCloud::SearchableCloud(std::vector<Vec3> points) : tree_(std::make_unique<Tree>(std::move(points))) {}
SearchableCloud::~SearchableCloud() = default;

const std::vector<Vec3>& SearchableCloud::points() const { return tree_->points(); }

std::vector<std::uint32_t> SearchableCloud::within(const Vec3& centre, double radius_m) const {
  return tree_->within(centre, radius_m);
}

std::span<std::uint32_t> SearchableCloud::nearest(const Vec3& centre, std::span<std::uint32_t> found) const {
  std::vector<double> squared_distances(found.size());
  return found.first(tree_->nearest(centre, found, squared_distances));
}

}  // namespace myotis
