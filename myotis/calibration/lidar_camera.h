#pragma once

#include <span>

#include "myotis/calibration/checkerboard.h"
#include "myotis/calibration/rigid_fit.h"
#include "myotis/calibration/view_outcome.h"
#include "myotis/core/camera.h"

namespace myotis {

/// What both sensors saw at one instant.
struct BoardPair {
  BoardPhoto photo;
  /// From find_boards_in_cloud.
  std::vector<Pose> T_lidar_boards;
};

struct LidarCameraFit {
  Pose T_lidar_camera = Pose::Identity();
  /// The root mean square distance in the image between the two sensors' corners of the board.
  double residual_px = 0;
  PoseSigma sigma;
  std::vector<ViewOutcome> views;
};

/// Needs no first guess. `size_m` is the board's, edge to edge, with the pattern at its centre. Throws InputError if
/// the pairs cannot determine the pose.
LidarCameraFit calibrate_lidar_camera(std::span<const BoardPair> pairs, const Camera& camera, const Checkerboard& board,
                                      const Vec2& size_m);

}  // namespace myotis
