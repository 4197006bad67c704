#include "myotis/localization/lidar/previous_scan.h"

#include <deque>
#include <nanoflann.hpp>

namespace myotis {

struct PreviousScan::Index {
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Index>, Index, 3, std::uint32_t>;

  Index(const Vec3& sensor_position, std::vector<Vec3f> scan)
      : sensor(sensor_position), points(std::move(scan)), feature_of_point(points.size()), tree(3, *this, {16}) {}

  // What nanoflann asks of a set of points.
  std::size_t kdtree_get_point_count() const { return points.size(); }
  float kdtree_get_pt(std::size_t point, std::size_t axis) const { return points[point][static_cast<int>(axis)]; }
  bool kdtree_get_bbox(auto& /*box*/) const { return false; }

  Feature feature_around(const Vec3f& point) const {
    constexpr std::size_t kNeighbours = 10;
    std::array<std::uint32_t, kNeighbours> found{};
    std::array<float, kNeighbours> distances_squared{};
    const std::size_t count = tree.knnSearch(point.data(), kNeighbours, found.data(), distances_squared.data());
    PointMoments moments;
    for (std::size_t i = 0; i < count; ++i) moments.add(points[found[i]] - point);
    Feature feature = feature_of(moments, Vec3::Zero(), 0.25 * std::sqrt(distances_squared[count - 1]));
    feature.centre = sensor + point.cast<double>();
    return feature;
  }

  Vec3 sensor;
  std::vector<Vec3f> points;
  /// Filled when first asked for, as most points never are.
  std::vector<const Feature*> feature_of_point;
  std::deque<Feature> features;
  Tree tree;
};

PreviousScan::PreviousScan(const Vec3& sensor, std::vector<Vec3f> points_from_sensor)
    : index_(std::make_unique<Index>(sensor, std::move(points_from_sensor))) {}

PreviousScan::~PreviousScan() = default;

const Feature& PreviousScan::feature_near(const Vec3& point) {
  const Vec3f from_sensor = (point - index_->sensor).cast<float>();
  std::uint32_t nearest = 0;
  float distance_squared = 0;
  index_->tree.knnSearch(from_sensor.data(), 1, &nearest, &distance_squared);
  const Feature*& feature = index_->feature_of_point[nearest];
  if (feature == nullptr) feature = &index_->features.emplace_back(index_->feature_around(index_->points[nearest]));
  return *feature;
}

}  // namespace myotis
