#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that flies to a given position, or as near to it as the map allows while that grows. If it ends
/// short, it fails, and says by how much.
class GoToPosition final : public Behaviour {
 public:
  /// The target is in `odom`, and stays put in the world.
  explicit GoToPosition(const Vec3& target) : target_(target) {}

  Decision step(const Situation& situation) override;
  Decision give_up(const Situation& situation) override;
  void follow(const AnchorMoves& moves) override;

 private:
  void plan(const Situation& situation);

  Vec3 target_;
  std::optional<Vec3> nearest_;
  /// Plans that found nothing nearer while it stood there.
  int plans_in_vain_ = 0;
  Interval planning_{std::chrono::seconds(1)};
};

}  // namespace myotis
