#include "myotis/mapping/anchoring.h"

#include <algorithm>
#include <utility>

namespace myotis {
namespace {

/// An anchor's things lie about this far from it, which is the lever of a turn.
constexpr double kAnchorReachM = 10;

/// How far apart two transforms put the things around `place`.
double disagreement_m(const Pose& a, const Pose& b, const Vec3& place) {
  return (a * place - b * place).norm() + kAnchorReachM * Quat(a.linear()).angularDistance(Quat(b.linear()));
}

}  // namespace

AnchorMoves Anchoring::update(Anchors anchors) {
  AnchorMoves moves;
  if (anchors.empty()) return moves;
  anchors_ = std::move(anchors);
  moved_by_.resize(anchors_.size(), Pose::Identity());
  const Pose T_world_before = std::exchange(T_world_odom_, anchors_.back().T_world_odom());
  const Pose T_odom_world = T_world_odom_.inverse();
  if (!T_world_before.isApprox(T_world_odom_)) moves.world = T_odom_world * T_world_before;

  for (AnchorId id = 0; id < newest(); ++id) {
    const Vec3 place = anchors_[id].T_odom_anchor.translation();
    const Pose wanted = T_odom_world * anchors_[id].T_world_odom();
    const double as_it_lies_m = disagreement_m(wanted, moved_by_[id], place);
    const double unmoved_m = disagreement_m(wanted, Pose::Identity(), place);
    if (as_it_lies_m < std::min(settings_.least_move_m, unmoved_m)) continue;
    const Pose target = unmoved_m < settings_.odometry_reach_m ? Pose::Identity() : wanted;
    if (target.isApprox(moved_by_[id])) continue;
    moves.anchors.emplace(id, target * std::exchange(moved_by_[id], target).inverse());
  }
  return moves;
}

Pose Anchoring::T_world_odom(AnchorId anchor) const {
  if (anchors_.empty() || anchor == kWorldAnchor) return T_world_odom_;
  return anchors_[anchor].T_world_odom() * moved_by_[anchor].inverse();
}

Pose Anchoring::T_world_odom_at(Time time) const {
  if (anchors_.empty()) return T_world_odom_;
  return std::prev(std::ranges::upper_bound(anchors_.begin() + 1, anchors_.end(), time, {}, &Anchor::time))
      ->T_world_odom();
}

std::optional<Vec3> Anchoring::in_anchor_frame(const Anchored& place) const {
  if (anchors_.empty()) return std::nullopt;
  return anchors_[place.anchor].T_world_anchor.inverse() * in_world(place);
}

}  // namespace myotis
