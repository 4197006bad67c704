#pragma once

#include <cstdint>
#include <nanoflann.hpp>
#include <span>
#include <vector>

namespace myotis {

/// A k-d tree that owns its points. It is slow to compile, so include it from source files only.
template <class Point>
class PointTree {
 public:
  using Scalar = typename Point::Scalar;

  explicit PointTree(std::vector<Point> points, std::size_t leaf_size = 10)
      : source_{std::move(points)}, index_(3, source_, {leaf_size}) {}

  const std::vector<Point>& points() const { return source_.points; }

  /// Fills `found` with the nearest points' indices, nearest first, and `squared_m2` with their squared distances.
  /// Gives how many there are.
  std::size_t nearest(const Point& centre, std::span<std::uint32_t> found, std::span<Scalar> squared_m2) const {
    return index_.knnSearch(centre.data(), found.size(), found.data(), squared_m2.data());
  }

  /// In no order.
  std::vector<std::uint32_t> within(const Point& centre, Scalar radius_m) const {
    std::vector<std::pair<std::uint32_t, Scalar>> matches;
    index_.radiusSearch(centre.data(), radius_m * radius_m, matches, {0, 0, false});
    std::vector<std::uint32_t> found;
    found.reserve(matches.size());
    for (const auto& match : matches) found.push_back(match.first);
    return found;
  }

 private:
  /// What nanoflann asks of a set of points.
  struct Source {
    std::size_t kdtree_get_point_count() const { return points.size(); }
    Scalar kdtree_get_pt(std::size_t point, std::size_t axis) const { return points[point].data()[axis]; }
    bool kdtree_get_bbox(auto& /*box*/) const { return false; }

    std::vector<Point> points;
  };

  Source source_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<Scalar, Source>, Source, 3> index_;
};

}  // namespace myotis
