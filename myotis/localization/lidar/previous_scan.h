#pragma once

#include <memory>
#include <vector>

#include "myotis/localization/lidar/feature.h"

namespace myotis {

/// One scan, for the next to be matched against. Unlike the map, it has an answer however far off a point is.
class PreviousScan {
 public:
  /// There must be some points.
  PreviousScan(const Vec3& sensor, std::vector<Vec3f> points_from_sensor);
  ~PreviousScan();

  /// The shape around the scan's nearest point, moved to pass through that point.
  const Feature& feature_near(const Vec3& point);

 private:
  struct Index;
  std::unique_ptr<Index> index_;
};

}  // namespace myotis
