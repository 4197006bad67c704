#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that leaves fog, or crosses it to get home: back along the way it came, without the map, blocking the
/// fog's area as it goes. It stops for what is solid.
class Backtracking final : public Behaviour {
 public:
  explicit Backtracking(const Vec3& position) : last_in_fog_(position) {}

  Decision step(const Situation& situation) override;
  Decision review(const Situation& situation, double stalled_s) override;

 private:
  Trail trail_;
  Vec3 last_in_fog_;
  std::optional<Vec3> last_block_;
};

}  // namespace myotis
