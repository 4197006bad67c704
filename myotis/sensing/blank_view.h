#pragma once

#include <bitset>
#include <span>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// The wide parts of one scan from which nothing returned: sky, water and black walls.
class BlankView {
 public:
  /// Nothing is blank.
  BlankView() = default;
  BlankView(std::span<const LidarPoint> points, const Lidar& lidar, const Pose& T_world_lidar);

  /// Whether the LiDAR looked towards a place in the world, and saw nothing. Above and below its view, what is at the
  /// edge is taken to go on.
  bool is_blank(const Vec3& place) const;

 private:
  static constexpr int kBearings = 48;
  static constexpr int kBands = 12;

  int bin_of(const Vec3& direction) const;

  Pose T_lidar_world_ = Pose::Identity();
  double vertical_fov_ = kPi;
  std::bitset<std::size_t{kBearings} * kBands> blank_;
};

}  // namespace myotis
