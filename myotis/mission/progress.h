#pragma once

#include <optional>

#include "myotis/mapping/grid_index.h"
#include "myotis/mission/situation.h"

namespace myotis {

enum class StallCause { kTraffic, kFog, kGeometry, kNoRoute, kCircling };

/// The one judge of being stuck, and of why. A UAV that has somewhere to go is stuck when it stands still, when it
/// gets no nearer, or when it goes in circles.
class Progress {
 public:
  /// Call at each step. After a stall it starts afresh.
  std::optional<StallCause> update(const Situation& situation);
  void restart(Time now, const Vec3& position);

 private:
  using Cell = GridIndex<Progress>;

  void note_motion(const Situation& situation);
  bool is_circling(const Vec3& position);

  int aim_ = 0;
  std::optional<double> least_remaining_m_;
  Time last_update_;
  Time last_gain_;
  /// Where it has stood since `last_move_`.
  Vec3 standing_at_ = Vec3::Zero();
  Time last_move_;
  std::optional<Time> in_traffic_since_;

  /// All the cells that it has flown through; and how often each, since it last reached a goal or new ground.
  GridTable<Cell, bool> flown_;
  GridTable<Cell, int> passes_;
  std::optional<Vec3> last_counted_;
};

}  // namespace myotis
