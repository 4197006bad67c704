#include "myotis/mission/backtracking.h"

#include "myotis/mission/way_back.h"
#include "myotis/planning/polyline.h"
#include "myotis/sensing/solid_ahead.h"

namespace myotis {
namespace {

constexpr double kFogRadiusM = 2;
constexpr double kClearOfFogM = 3;
/// The way is probed in steps, as far as the UAV flies before it has planned again and stopped.
constexpr double kProbeStepM = 0.3;
constexpr int kFirstProbe = 2;
constexpr int kLastProbe = 6;
constexpr double kSolidMarginM = 0.25;

/// A UAV that has come up to fog beside its trail need not go back to where it left that.
std::vector<Vec3> joined_directly(std::vector<Vec3> trail, const FogView& view, double radius_m) {
  const auto is_at_hand = [&](const Vec3& place) {
    const Vec3 leg = place - view.origin;
    const bool in_lidars_view = std::abs(leg.z()) < leg.head<2>().norm() / 2;
    return leg.norm() < kLastProbe * kProbeStepM && in_lidars_view &&
           !is_solid_ahead(view.origin, view.returns, place, radius_m);
  };
  const auto last = std::find_if(trail.rbegin(), trail.rend(), is_at_hand);
  // The first place stays, as the start of the first leg.
  if (trail.rend() - last > 1) trail.erase(trail.begin() + 1, std::prev(last.base()));
  return trail;
}

/// How much further it may go, if there is something solid on the trail ahead.
std::optional<double> room_before_solid_m(std::span<const Vec3> way, const FogView& view, double radius_m) {
  for (int probe = kFirstProbe; probe <= kLastProbe; ++probe) {
    if (is_solid_ahead(view.origin, view.returns, point_along(way, probe * kProbeStepM), radius_m)) {
      return (probe - 1) * kProbeStepM - radius_m - kSolidMarginM;
    }
  }
  return std::nullopt;
}

Decision out_of_fog() { return {MotionGoal::hold(), Outcome::kSucceeded, "out of the fog"}; }

}  // namespace

Decision Backtracking::step(const Situation& situation) {
  const WorldModel& world = situation.world;
  if (!world.fog_view) return out_of_fog();
  const double radius_m = situation.config.rig.airframe.radius_m;
  const Vec3& position = situation.position();
  Decision decision;
  if (!trail_) {
    const std::vector<Vec3> trail = way_back(situation);
    trail_ = std::make_shared<const std::vector<Vec3>>(
        world.lidar_in_fog ? trail : joined_directly(trail, *world.fog_view, radius_m));
    if (world.lidar_in_fog) decision.events.push_back(situation.event(UavEvent::Kind::kHazard, position, "in fog"));
  }
  // Until the navigator has the trail, there is no way to probe.
  decision.goal = {.kind = MotionGoal::Kind::kBlindTrail,
                   .trail = trail_,
                   .blind_limit_m = situation.navigation.holding
                                        ? 0
                                        : room_before_solid_m(situation.intention, *world.fog_view, radius_m)};
  // The map holds fog that was seen from outside, and so shows the fringes that the LiDAR is not inside of.
  if (world.lidar_in_fog || world.field.clearance(position, radius_m) < radius_m) last_in_fog_ = position;
  if (world.lidar_in_fog && (!last_keep_out_ || (*last_keep_out_ - position).norm() > kFogRadiusM / 2)) {
    decision.keep_outs.push_back({KeepOut::Owner::kFog, {position, kFogRadiusM, 2 * kFogRadiusM}});
    last_keep_out_ = position;
  }
  // Its trail may first lead away from the fog.
  const bool has_been_inside = last_keep_out_.has_value();
  return has_been_inside && (position - last_in_fog_).norm() > kClearOfFogM ? out_of_fog() : decision;
}

Decision Backtracking::give_up(const Situation& situation) {
  if (!situation.world.lidar_in_fog) return out_of_fog();
  return {.outcome = Outcome::kFailed, .reason = "there is no way out of the fog"};
}

}  // namespace myotis
