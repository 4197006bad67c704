#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/calibration/rigid_fit.h"

namespace myotis {

/// A board's four outer corners, in the LiDAR's frame (a) and the camera's (b).
using CornerMatch = std::array<PointPair, 4>;

/// Each way to read one pair: every rectangle of the cloud, either way up. All boards have z away from their sensor.
std::vector<CornerMatch> possible_matches(std::span<const Pose> T_lidar_boards, const Pose& T_camera_board,
                                          const Vec2& size_m);

struct BoardConsensus {
  /// For each pair, the reading that agrees with most other pairs, if it has one.
  std::vector<std::optional<CornerMatch>> matches;
  std::size_t agreeing = 0;
  /// Whether as many pairs agree on quite another pose.
  bool ambiguous = false;
};

/// Takes the possible matches of each pair.
BoardConsensus agree_on_matches(const std::vector<std::vector<CornerMatch>>& pairs);

}  // namespace myotis
