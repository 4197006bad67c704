#include "myotis/localization/lidar/previous_scan.h"

#include <deque>

#include "myotis/core/point_tree.h"

namespace myotis {

struct PreviousScan::Index {
  static constexpr std::size_t kLeafSize = 16;

  Index(const Vec3& sensor_position, std::vector<Vec3f> scan)
      : sensor(sensor_position), tree(std::move(scan), kLeafSize), feature_of_point(tree.points().size()) {}

  Feature feature_around(const Vec3f& point) const {
    constexpr std::size_t kNeighbours = 10;
    std::array<std::uint32_t, kNeighbours> found{};
    std::array<float, kNeighbours> distances_squared{};
    const std::size_t count = tree.nearest(point, found, distances_squared);
    PointMoments moments;
    for (std::size_t i = 0; i < count; ++i) moments.add(tree.points()[found[i]] - point);
    Feature feature = feature_of(moments, Vec3::Zero(), 0.25 * std::sqrt(distances_squared[count - 1]));
    feature.centre = sensor + point.cast<double>();
    return feature;
  }

  Vec3 sensor;
  PointTree<Vec3f> tree;
  /// Filled when first asked for, as most points never are.
  std::vector<const Feature*> feature_of_point;
  std::deque<Feature> features;
};

PreviousScan::PreviousScan(const Vec3& sensor, std::vector<Vec3f> points_from_sensor)
    : index_(std::make_unique<Index>(sensor, std::move(points_from_sensor))) {}

PreviousScan::~PreviousScan() = default;

const Feature& PreviousScan::feature_near(const Vec3& point) {
  const Vec3f from_sensor = (point - index_->sensor).cast<float>();
  std::uint32_t nearest = 0;
  float distance_squared = 0;
  index_->tree.nearest(from_sensor, {&nearest, 1}, {&distance_squared, 1});
  const Feature*& feature = index_->feature_of_point[nearest];
  if (feature == nullptr)
    feature = &index_->features.emplace_back(index_->feature_around(index_->tree.points()[nearest]));
  return *feature;
}

}  // namespace myotis
