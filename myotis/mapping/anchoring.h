#pragma once

#include <optional>
#include <vector>

#include "myotis/core/anchor.h"
#include "myotis/core/anchored.h"
#include "myotis/mapping/map_settings.h"

namespace myotis {

/// Follows the solution for a UAV's anchors, and says how lasting things must move in `odom`: what belongs to the
/// newest anchor stays, and the rest comes to lie where the sensors would now see it.
class Anchoring {
 public:
  explicit Anchoring(const AnchoringSettings& settings = {}) : settings_(settings) {}

  /// The caller applies the moves to all that it keeps.
  AnchorMoves update(Anchors anchors);

  /// 0 while there is none.
  AnchorId newest() const { return anchors_.empty() ? 0 : static_cast<AnchorId>(anchors_.size()) - 1; }
  const Anchors& anchors() const { return anchors_; }
  bool has_anchors() const { return !anchors_.empty(); }

  /// For the UAV as it is now.
  const Pose& T_world_odom() const { return T_world_odom_; }
  Pose T_odom_world() const { return T_world_odom_.inverse(); }
  /// For things of that anchor as they lie now. It includes the move that was too small to be made.
  Pose T_world_odom(AnchorId anchor) const;
  /// For what was placed at that time, and has not been moved since.
  Pose T_world_odom_at(Time time) const;

  Vec3 in_world(const Anchored& place) const { return T_world_odom(place.anchor) * place.position; }
  /// Nothing while there are no anchors.
  std::optional<Vec3> in_anchor_frame(const Anchored& place) const;

 private:
  AnchoringSettings settings_;
  Anchors anchors_;
  /// By anchor: the product of all its moves so far.
  std::vector<Pose> moved_by_;
  Pose T_world_odom_ = Pose::Identity();
};

}  // namespace myotis
