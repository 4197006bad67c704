#pragma once

#include <memory>
#include <optional>

#include "myotis/registration/pose_correction.h"
#include "myotis/slam/match/surfel.h"

namespace myotis {

template <class Point>
class PointTree;

/// Where one set of surfels lies on another, with the evidence. All is in the target's frame.
struct SurfelMatch {
  Pose T_target_source = Pose::Identity();
  /// The source's surfels that lie on the target's, and their share of all that came near one.
  int inliers = 0;
  double agreement = 0;
  /// The same share among those that face one way, for the worst way. Any two corridors agree on their long walls.
  double least_agreement = 0;
  /// The middle of the inliers, about which errors of the turn and of the shift are nearly independent.
  Vec3 pivot = Vec3::Zero();
  /// Of a PoseCorrection about the pivot, if the surfels' errors were independent.
  PoseMatrix covariance = PoseMatrix::Zero();
  /// Too few surfaces face this way, as along a corridor. The guess was kept along it.
  std::optional<Vec3> open_direction;
};

/// Point-to-plane ICP against one set of surfels, which must outlive it.
class SurfelMatcher {
 public:
  explicit SurfelMatcher(const Surfels& target);
  ~SurfelMatcher();

  /// `reach_m` is how far the guess may misplace a surfel, up to some 2 m. Nothing if the two hardly overlap, or leave
  /// more than one direction open.
  std::optional<SurfelMatch> match(const Surfels& source, const Pose& guess, double reach_m) const;

 private:
  struct Pairing;
  Pairing pair(const Surfels& source, const Pose& T_target_source, double tolerance_m) const;

  const Surfels& target_;
  std::unique_ptr<PointTree<Vec3f>> tree_;
};

}  // namespace myotis
