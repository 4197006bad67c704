#include "myotis/mission/landing_approach.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

constexpr Duration kVerifyWithin = std::chrono::milliseconds(1200);
constexpr double kApproachStallS = 5;
constexpr double kOverSpotM = 0.15;

}  // namespace

bool LandingApproach::is_usable(const Vec3& spot) const {
  const WorldModel& world = flight_.world;
  const double needed_m = flight_.config.settings.sphere_map.min_clearance_m + 0.05;
  const Vec3 low = spot + Vec3(0, 0, needed_m + 0.15);
  const KeepoutField solid(world.field, flight_.traffic.bodies);
  return !world.landing_spots.is_invalid(spot) &&
         solid.least_along(low, world.hover_over(spot), needed_m) >= needed_m &&
         clearance_from(flight_.traffic.bodies, spot) >= needed_m;
}

std::optional<Vec3> LandingApproach::choose_spot() const {
  const VehicleState& state = flight_.control.state;
  std::optional<Vec3> below = flight_.safe_spot_below();
  if (below && state.velocity.norm() < 1 && is_usable(*below)) return below;
  const CostField reach(flight_.world.spheres, state.position);
  std::optional<Vec3> best;
  double least = std::numeric_limits<double>::infinity();
  for (const Vec3& spot : flight_.world.landing_spots.all()) {
    if ((spot - state.position).norm() > least + 3) continue;
    const std::optional<double> cost = reach.cost_to(flight_.world.hover_over(spot));
    if (!cost || *cost >= least || !is_usable(spot)) continue;
    least = *cost;
    best = spot;
  }
  return best;
}

void LandingApproach::reject(const char* reason) {
  flight_.log.add(UavEvent::Kind::kGoalDropped, *spot_, reason);
  flight_.world.landing_spots.invalidate(*spot_);
  spot_.reset();
  hover_.reset();
  hovering_since_.reset();
}

bool LandingApproach::verify() {
  if (!hovering_since_) hovering_since_ = flight_.now;
  const std::optional<LandingSpot> below = flight_.floor_below();
  if (flight_.safe_spot_below() && flight_.world.floor.time >= *hovering_since_) return true;
  if (flight_.now - *hovering_since_ < kVerifyWithin) return false;
  const bool blind = (flight_.health.faults() & kDepthCameraFault) != 0;
  if (!below && (spot_ == pad_ || blind)) return true;
  reject(below ? "the landing spot is no longer safe" : "the landing spot cannot be checked");
  return false;
}

bool LandingApproach::fly() {
  if (!spot_ && flight_.maps_updated) spot_ = choose_spot();
  if (!spot_) {
    // On the way home it will pass over more floor.
    flight_.navigator.go_through({{flight_.homing.target()}});
    return false;
  }
  if (!hover_) {
    hover_ = flight_.world.hover_over(*spot_);
    flight_.log.add(UavEvent::Kind::kGoalChosen, *spot_, "landing spot");
  }
  flight_.navigator.go_through({{*hover_}});
  if (flight_.is_at(*hover_, kOverSpotM)) return verify();
  if (flight_.navigator.stalled_s() > kApproachStallS) reject("the landing spot cannot be reached");
  return false;
}

}  // namespace myotis
