#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/core/time.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// Measures, from the truth, the share of flyable space that has come within line of sight and 15 m of a UAV.
/// Flyable space is what a ball of 0.45 m reaches from the start in steps of 0.5 m along the axes.
class ExploredSpace {
 public:
  /// `world` must outlive it, and may change only after finish_survey().
  ExploredSpace(const World& world, const Vec3& start);
  ~ExploredSpace();

  /// Finding the flyable space takes seconds. This does a few milliseconds of it, for a thread that has time to spare.
  void survey_further();
  void finish_survey();

  /// Call often with each UAV's position; it looks anew only when that one has moved.
  void look(std::size_t uav, Time time, const Vec3& position);

  /// Nothing if the world is open to the outside.
  std::optional<double> share();
  /// Seconds, and the share by then, for each further hundredth and at the end. Empty if the world is open.
  std::vector<Vec2> curve();

 private:
  class Flood;

  void drop_seen();

  const World& world_;
  /// Null once the survey is done.
  std::unique_ptr<Flood> flood_;
  /// An even sample of the space.
  std::vector<Vec3f> unseen_;
  std::size_t sample_size_ = 0;
  std::vector<Vec3> looked_from_;
  std::vector<std::pair<Time, Vec3>> waiting_looks_;
  /// Its last point follows each gain until that has passed the next hundredth.
  std::vector<Vec2> curve_{Vec2::Zero()};
};

}  // namespace myotis
