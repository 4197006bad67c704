#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "myotis/comms/messages.h"

namespace myotis {

/// The hypotheses of one or more UAVs that seem to be of one artifact.
struct MergedHypothesis {
  /// Indices into what was merged; no two are of one UAV.
  std::vector<std::size_t> members;
  /// The members' plain mean: what separates them is each UAV's drift, which their covariances do not hold.
  Vec3 position = Vec3::Zero();
  /// These two weigh the members by their detections.
  ClassDistribution classes{};
  double confidence = 0;
  int detections = 0;
};

MergedHypothesis fuse_hypotheses(std::span<const SharedHypothesis> all, const std::vector<std::size_t>& members);

/// Joins hypotheses of one class, the nearest first, while all in a group are within `radius_m` of each other. What
/// one UAV holds apart stays apart.
std::vector<MergedHypothesis> merge_hypotheses(std::span<const SharedHypothesis> hypotheses, double radius_m);

}  // namespace myotis
