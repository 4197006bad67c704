#pragma once

#include <map>
#include <optional>

#include "myotis/core/geometry.h"

namespace myotis {

/// An index into a UAV's Anchors. What was placed before the first of them belongs to that.
using AnchorId = int;
/// In place of an anchor, for what was given in the world frame and stays put there.
inline constexpr AnchorId kWorldAnchor = -1;

/// A place in `odom`, and the anchor that it moves with.
struct Anchored {
  Vec3 position = Vec3::Zero();
  AnchorId anchor = 0;
};

/// How things must move in `odom` to follow a new solution. Each pose takes an old place to the new one.
struct AnchorMoves {
  /// Only those that move.
  std::map<AnchorId, Pose> anchors;
  std::optional<Pose> world;

  /// Null if it stays.
  const Pose* of(AnchorId anchor) const {
    if (anchor == kWorldAnchor) return world ? &*world : nullptr;
    const auto found = anchors.find(anchor);
    return found == anchors.end() ? nullptr : &found->second;
  }

  void apply(Vec3& position, AnchorId anchor) const {
    if (const Pose* move = of(anchor)) position = *move * position;
  }
  void apply(Anchored& place) const { apply(place.position, place.anchor); }
};

}  // namespace myotis
