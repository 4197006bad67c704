#include "myotis/mission/progress.h"

#include <algorithm>
#include <utility>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr double kHeadwayM = 0.7;
/// Within this of its goal it may stand, to turn or to look.
constexpr double kAtGoalM = 0.8;
/// A route that has grown by more is a new route, not a loss of ground.
constexpr double kNewRouteM = 12;
/// Of `goal_timeout_s`: standing still shows sooner than getting no nearer.
constexpr double kStandingShare = 0.5;
constexpr double kCircleCellM = 2.5;
constexpr int kCirclingPasses = 4;

/// Whether something that will move on lies on the next stretch of its way.
bool is_behind_traffic(const Situation& situation) {
  constexpr double kStretchM = 6;
  constexpr double kStepM = 0.5;
  constexpr double kBesideM = 0.5;
  const double needed_m = situation.world.spheres.min_clearance_m() + kBesideM;
  const auto is_in_the_way = [&](const SweptVolume& volume) {
    // Fog passes for movers.
    if (volume.parked || (volume.non_cooperative && situation.world.fog_view)) return false;
    for (int probe = 0; probe * kStepM <= kStretchM; ++probe) {
      if (volume.clearance_of(point_along(situation.intention, probe * kStepM)).distance_m < needed_m) return true;
    }
    return false;
  };
  return std::ranges::any_of(situation.traffic.bodies, is_in_the_way) ||
         std::ranges::any_of(situation.traffic.lanes, is_in_the_way);
}

}  // namespace

void Progress::restart(Time now, const Vec3& position) {
  least_remaining_m_.reset();
  last_update_ = last_gain_ = last_move_ = now;
  standing_at_ = position;
}

void Progress::note_motion(const Situation& situation) {
  const std::optional<double>& remaining_m = situation.navigation.remaining_m;
  if (std::exchange(aim_, situation.navigation.aim) != situation.navigation.aim) least_remaining_m_.reset();
  if (remaining_m && least_remaining_m_ && *remaining_m > *least_remaining_m_ + kNewRouteM) {
    least_remaining_m_ = remaining_m;
  }
  if (remaining_m && (!least_remaining_m_ || *remaining_m <= *least_remaining_m_ - kHeadwayM)) {
    least_remaining_m_ = remaining_m;
    last_gain_ = situation.now;
  }
  const bool at_goal = remaining_m && *remaining_m < kAtGoalM;
  if (at_goal) passes_.clear();
  if (at_goal || (situation.position() - standing_at_).norm() > kHeadwayM) {
    standing_at_ = situation.position();
    last_move_ = situation.now;
  }
}

bool Progress::is_circling(const Vec3& position) {
  if (last_counted_ && (position - *last_counted_).norm() < kCircleCellM) return false;
  const auto cell_at = [](const Vec3& point) { return Cell::containing(point, 1 / kCircleCellM); };
  if (last_counted_ && cell_at(*last_counted_) == cell_at(position)) return false;
  last_counted_ = position;
  if (flown_.try_emplace(cell_at(position), true).second) passes_.clear();
  if (++passes_[cell_at(position)] < kCirclingPasses) return false;
  passes_.clear();
  return true;
}

std::optional<StallCause> Progress::update(const Situation& situation) {
  const Time now = situation.now;
  const UavSettings& settings = situation.config.settings;
  const bool in_traffic = is_behind_traffic(situation);
  if (!in_traffic) in_traffic_since_.reset();
  if (in_traffic && !in_traffic_since_) in_traffic_since_ = now;
  const bool waiting = in_traffic && seconds(now - *in_traffic_since_) < settings.mission.traffic_patience_s;
  const Duration elapsed = now - std::exchange(last_update_, now);
  if (waiting) {
    passes_.clear();
    restart(now, situation.position());
    return std::nullopt;
  }
  // A hold only stops the clocks, so that goals which come and go do not hide that it stands.
  if (situation.navigation.holding) {
    last_gain_ += elapsed;
    last_move_ += elapsed;
    return std::nullopt;
  }

  note_motion(situation);
  const double timeout_s = settings.search.goal_timeout_s;
  const bool circling = is_circling(situation.position());
  const bool stuck = seconds(now - last_gain_) > timeout_s || seconds(now - last_move_) > kStandingShare * timeout_s;
  if (!circling && !stuck) return std::nullopt;
  restart(now, situation.position());
  if (circling) return StallCause::kCircling;
  if (in_traffic) return StallCause::kTraffic;
  if (situation.world.fog_view) return StallCause::kFog;
  return situation.navigation.lacks_route ? StallCause::kNoRoute : StallCause::kGeometry;
}

}  // namespace myotis
