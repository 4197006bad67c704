#pragma once

#include <optional>

#include "myotis/localization/lidar/feature_alignment.h"
#include "myotis/localization/lidar/feature_map.h"
#include "myotis/localization/lidar/previous_scan.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/localization/plane_map.h"

namespace myotis {

/// Finds where a scan lies among the earlier ones. Points are de-skewed, in the body's frame.
class ScanLocator {
 public:
  explicit ScanLocator(const OdometrySettings& settings)
      : range_sigma_m_(settings.range_sigma_m), planes_(settings.cell_m, settings.range_sigma_m) {}

  bool empty() const { return !previous_; }

  /// From a few points: scan to scan, then scan to map. If that fits worse than scans have lately, it tries other
  /// headings and places between `T_world_last` and the prediction.
  FeatureAlignment locate_roughly(std::span<const Vec3f> points, const PoseGuess& predicted, const Pose& T_world_last);
  /// Scan to map, from a pose that is nearly right.
  FeatureAlignment refine(std::span<const Vec3f> points, const Pose& T_world_body, const PoseGuess& predicted) const;
  /// A feature's centre depends on the side that it was seen from, which bends a long tunnel's map. So where most
  /// points lie on sharp planes, those have the last word.
  Pose polished(std::span<const Vec3f> points, const Pose& T_world_body);
  /// Whether they had it in the last scan. The features then need only half as many points.
  bool on_planes() const { return on_planes_; }
  /// `points` are in the world's axes, relative to `body`. There must be some.
  void remember(const Vec3& body, const std::vector<Vec3f>& points);

 private:
  FeatureAlignment to_map(std::span<const Vec3f> points, const PoseGuess& start, const PoseGuess& prior) const;
  FeatureAlignment to_scan_and_map(std::span<const Vec3f> points, const PoseGuess& guess);

  double range_sigma_m_;
  FeatureMap map_;
  PlaneMap planes_;
  std::optional<PreviousScan> previous_;
  double usual_fit_ = 0;
  bool on_planes_ = false;
};

/// At most `count` of `items`, evenly picked.
template <class Item>
std::vector<Item> evenly_picked(const std::vector<Item>& items, std::size_t count) {
  if (items.size() <= count) return items;
  std::vector<Item> picked(count);
  for (std::size_t i = 0; i < count; ++i) picked[i] = items[i * items.size() / count];
  return picked;
}

}  // namespace myotis
