#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that flies home: by the SphereMap's route; without one, back the way it came; and where that is
/// closed too, by exploring towards home. It succeeds where it should look for a landing spot, and fails when every
/// way has been tried twice.
class Returning final : public Behaviour {
 public:
  /// `seeker` explores towards home while is_seeking(), and succeeds when it has nowhere left to try.
  explicit Returning(Behaviour& seeker) : seeker_(seeker) {}

  Decision step(const Situation& situation) override;
  Decision give_up(const Situation& situation) override;
  void follow(const AnchorMoves& moves) override { trail_has_moved_ |= !moves.anchors.empty(); }

  bool is_seeking() const { return way_ == Way::kSeeking; }

 private:
  enum class Way { kRoute, kTrail, kSeeking };

  void take_trail(const Situation& situation);
  Decision retrace(const Situation& situation);

  Behaviour& seeker_;
  Way way_ = Way::kRoute;
  Trail trail_;
  bool trail_has_moved_ = false;
  /// No route is believed near here.
  std::optional<Vec3> route_failed_at_;
  bool sought_in_vain_ = false;
};

}  // namespace myotis
