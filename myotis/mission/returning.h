#pragma once

#include "myotis/mission/searching.h"

namespace myotis {

/// The behaviour that flies home: by the SphereMap's route; without one, back the way it came; and where that is
/// closed too, by exploring towards home.
class Returning final : public Behaviour {
 public:
  explicit Returning(Searching& searching) : searching_(searching) {}

  /// It succeeds where it should look for a landing spot, and fails when every way has been tried twice.
  Decision step(const Situation& situation) override;
  Decision review(const Situation& situation, double stalled_s) override;
  /// Call when the UAV turns to something else.
  void end();
  /// Whether it is exploring for a way home, at any cost.
  bool is_seeking() const { return way_ == Way::kSeeking; }

 private:
  enum class Way { kRoute, kTrail, kSeeking };

  void take(const Situation& situation, Way way, Decision& decision);
  void retrace(const Situation& situation, Decision& decision);

  Searching& searching_;
  Way way_ = Way::kRoute;
  Time since_;
  Trail trail_;
  /// Where it last set out through fog, and where it last ran out of places to seek a way in.
  std::optional<Vec3> fog_tried_at_;
  std::optional<Vec3> sought_in_vain_at_;
};

}  // namespace myotis
