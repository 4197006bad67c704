#pragma once

#include <optional>
#include <vector>

#include "myotis/localization/keyframe.h"
#include "myotis/slam/submap.h"

namespace myotis {

/// Gathers keyframes into submaps. The first is of the start alone, so that teammates can align before they fly.
class SubmapBuilder {
 public:
  explicit SubmapBuilder(double length_m) : length_m_(length_m) {}

  /// Gives the submap that ends here, if one does. The keyframe is then the next one's anchor.
  std::optional<Submap> add(const Keyframe& keyframe);
  /// Ends the open submap early, if there is one.
  std::optional<Submap> close();
  /// Whether the keyframe last added is an anchor.
  bool has_just_begun() const { return views_.size() == 1; }

 private:
  bool ends_at(const Keyframe& keyframe) const;

  double length_m_;
  bool is_first_ = true;
  SubmapSummary open_;
  std::vector<ViewedPoints> views_;
  double travelled_m_ = 0;
  /// Of the latest keyframe, if the anchor is exact.
  PoseMatrix drift_ = PoseMatrix::Zero();
  Vec3 latest_ = Vec3::Zero();
  /// At the anchor.
  Pose T_odom_map_ = Pose::Identity();
};

}  // namespace myotis
