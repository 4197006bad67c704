#pragma once

#include <optional>

#include "myotis/slam/submap.h"

namespace myotis {

/// What the graph expects of a closure.
struct ExpectedPose {
  Pose T_finder_found = Pose::Identity();
  /// Of a PoseCorrection about the finder's anchor, in its frame. Nothing if the graph does not join the two.
  std::optional<PoseMatrix> covariance;

  /// In the worst direction, at a point of the finder's frame.
  double sigma_at(const Vec3& point) const;
};

struct SubmapView {
  const SubmapId& id;
  const SubmapSummary& summary;
  const Surfels& surfels;
};

/// A match, which may still be of another place that looks the same.
struct Candidate {
  Closure closure;
  /// How many that agree with each other, itself included, rule that out.
  std::size_t support_needed = 1;
};

/// Registers two submaps. Nothing unless they fit well in one way alone. A match that leaves a direction open is given
/// only where the graph is sure along it, and says nothing of that direction.
std::optional<Candidate> verify_closure(const SubmapView& finder, const SubmapView& found,
                                        const ExpectedPose& expected);

}  // namespace myotis
