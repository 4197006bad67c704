#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that leaves fog, or crosses it to get home: back along the way it came, without the map, marking the
/// fog's area as a keep-out as it goes. It stops for what is solid, and fails if that leaves it in the fog.
class Backtracking final : public Behaviour {
 public:
  Decision step(const Situation& situation) override;
  Decision give_up(const Situation& situation) override;

 private:
  Trail trail_;
  Vec3 last_in_fog_ = Vec3::Zero();
  std::optional<Vec3> last_keep_out_;
};

}  // namespace myotis
