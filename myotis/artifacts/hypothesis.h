#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "myotis/core/artifact_class.h"
#include "myotis/core/geometry.h"
#include "myotis/core/picture.h"
#include "myotis/core/time.h"

namespace myotis {

/// Unique within one UAV, and never used again.
using HypothesisId = std::uint32_t;

/// A probability for each ArtifactClass.
using ClassDistribution = std::array<double, kArtifactClassCount>;

inline ArtifactClass likeliest_class(const ClassDistribution& classes) {
  return static_cast<ArtifactClass>(std::ranges::max_element(classes) - classes.begin());
}

/// What a UAV believes about one artifact: in `odom` on board, and in the world frame once it is shared.
struct Hypothesis {
  HypothesisId id = 0;
  Vec3 position = Vec3::Zero();
  Mat3 covariance = Mat3::Identity();
  ClassDistribution classes{};
  /// 0..1: the mean of its detections' scores, each lowered where the box's size did not fit the class.
  double confidence = 0;
  int detections = 0;
  Time last_seen;
  /// The camera's position at `last_seen`.
  Vec3 seen_from = Vec3::Zero();
  /// The best of the detections of its likeliest class. By radio it arrives later than the rest.
  Picture picture;
  /// The index of its UAV's anchor under which it was last seen.
  int anchor = 0;
  /// In that anchor's frame, so that a better solution can place it. Set when it is shared, if the UAV has anchors.
  std::optional<Vec3> position_in_anchor;

  ArtifactClass kind() const { return likeliest_class(classes); }
};

inline Hypothesis transformed(const Pose& T_a_b, Hypothesis hypothesis) {
  hypothesis.position = T_a_b * hypothesis.position;
  hypothesis.covariance = T_a_b.linear() * hypothesis.covariance * T_a_b.linear().transpose();
  hypothesis.seen_from = T_a_b * hypothesis.seen_from;
  return hypothesis;
}

}  // namespace myotis
