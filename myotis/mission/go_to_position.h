#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that flies to a given position, or as near to it as the map allows while that grows.
class GoToPosition final : public Behaviour {
 public:
  explicit GoToPosition(const Vec3& target) : target_(target) {}

  Decision step(const Situation& situation) override;
  Decision review(const Situation& situation, double stalled_s) override;

 private:
  Vec3 target_;
  std::optional<Vec3> nearest_;
  Interval planning_{std::chrono::seconds(1)};
};

}  // namespace myotis
