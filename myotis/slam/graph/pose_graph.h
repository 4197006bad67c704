#pragma once

#include <cstddef>
#include <vector>

#include "myotis/registration/pose_correction.h"

namespace myotis {

/// A measurement of one node's pose from another.
struct PoseEdge {
  std::size_t from = 0;
  std::size_t to = 0;
  Pose T_from_to = Pose::Identity();
  /// On a PoseCorrection of `T_from_to`. A direction that was not measured has none.
  PoseMatrix information = PoseMatrix::Identity();
  /// Only these may be wrong altogether.
  bool is_closure = false;
};

/// A point that is known both in a node's frame and in the world.
struct PointTie {
  std::size_t node = 0;
  Vec3 in_node = Vec3::Zero();
  Vec3 in_world = Vec3::Zero();
  double sigma_m = 1;
};

/// The way up in a node's frame, by an accelerometer. It is off by `bias_slope` times one of the graph's biases.
struct GravityTie {
  std::size_t node = 0;
  Vec3 up = Vec3::UnitZ();
  double sigma = 1;
  std::size_t bias = 0;
  Eigen::Matrix<double, 3, 2> bias_slope = Eigen::Matrix<double, 3, 2>::Zero();
};

struct PoseGraph {
  /// T_world_node. The first is held still.
  std::vector<Pose> nodes;
  std::vector<PoseEdge> edges;
  std::vector<PointTie> points;
  std::vector<GravityTie> gravity;
  /// As angles. They are solved for with the nodes.
  std::vector<Vec2> biases;
};

/// From what `edge` measured to what the nodes give.
PoseCorrection error_of(const PoseEdge& edge, const std::vector<Pose>& nodes);
/// The square of that, in sigmas.
double misfit_of(const PoseEdge& edge, const std::vector<Pose>& nodes);

/// Takes a PoseCorrection of the pose at `origin`, in axes that `R_new_old` turns, to the same rigid motion about the
/// point `new_origin` in the new axes. Both points are in the new axes.
PoseMatrix correction_transport(const Mat3& R_new_old, const Vec3& origin, const Vec3& new_origin);

/// Of a PoseCorrection's misfit, one in a thousand is larger by chance.
inline constexpr double kRarePoseMisfit = 22.5;

}  // namespace myotis
