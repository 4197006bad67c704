#include "myotis/calibration/point_cloud.h"

#include <array>
#include <nanoflann.hpp>
#include <set>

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

struct SearchableCloud::Tree {
  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const { return points[i].data()[axis]; }
  bool kdtree_get_bbox(auto& /*box*/) const { return false; }

  std::vector<Vec3> points;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Tree>, Tree, 3> index{3, *this};
};

SearchableCloud::SearchableCloud(std::vector<Vec3> points) : tree_(new Tree{std::move(points)}) {}
SearchableCloud::~SearchableCloud() = default;

const std::vector<Vec3>& SearchableCloud::points() const { return tree_->points; }

std::vector<std::uint32_t> SearchableCloud::within(const Vec3& centre, double radius_m) const {
  std::vector<std::pair<std::uint32_t, double>> matches;
  tree_->index.radiusSearch(centre.data(), square(radius_m), matches, nanoflann::SearchParams(0, 0, false));
  std::vector<std::uint32_t> found;
  found.reserve(matches.size());
  for (const auto& match : matches) found.push_back(match.first);
  return found;
}

std::span<std::uint32_t> SearchableCloud::nearest(const Vec3& centre, std::span<std::uint32_t> found) const {
  std::vector<double> squared_distances(found.size());
  return found.first(tree_->index.knnSearch(centre.data(), found.size(), found.data(), squared_distances.data()));
}

}  // namespace myotis
