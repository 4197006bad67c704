#include "myotis/mission/backtracking.h"

#include "myotis/planning/polyline.h"
#include "myotis/sensing/solid_ahead.h"

namespace myotis {
namespace {

constexpr double kFogBlockRadiusM = 2;
constexpr double kClearOfFogM = 3;
constexpr double kBacktrackingStallS = 6;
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

}  // namespace

Backtracking::Backtracking(FlightContext& flight) : flight_(flight), last_in_fog_(flight.control.state.position) {
  flight_.log.add(UavEvent::Kind::kHazard, flight_.world.lidar_in_fog ? "in fog" : "fog lies on the only way home");
  flight_.navigator.hold();
}

std::optional<double> Backtracking::room_before_solid_m(const FogView& view) const {
  const double radius_m = flight_.config.rig.airframe.radius_m;
  const std::vector<Vec3> way = flight_.navigator.intention(flight_.control.state.position, kLastProbe * kProbeStepM);
  for (int probe = kFirstProbe; probe <= kLastProbe; ++probe) {
    if (is_solid_ahead(view.origin, view.returns, point_along(way, probe * kProbeStepM), radius_m)) {
      return (probe - 1) * kProbeStepM - radius_m - kSolidMarginM;
    }
  }
  return std::nullopt;
}

bool Backtracking::fly() {
  const WorldModel& world = flight_.world;
  if (!world.fog_view) return true;
  const double radius_m = flight_.config.rig.airframe.radius_m;
  // A silence of the LiDAR makes it hold too.
  if (flight_.navigator.is_holding()) {
    const std::vector<Vec3> trail = world.visits.way_home();
    flight_.navigator.retrace(world.lidar_in_fog ? trail : joined_directly(trail, *world.fog_view, radius_m), true);
  }
  const Vec3& position = flight_.control.state.position;
  // The map holds fog that was seen from outside, and so shows the fringes that the LiDAR is not inside of.
  if (world.lidar_in_fog || world.field.clearance(position, radius_m) < radius_m) {
    last_in_fog_ = position;
  }
  if (world.lidar_in_fog && (!last_block_ || (*last_block_ - position).norm() > kFogBlockRadiusM / 2)) {
    flight_.world.spheres.block({position, kFogBlockRadiusM, 2 * kFogBlockRadiusM});
    last_block_ = position;
  }
  flight_.navigator.limit_blind_flight(room_before_solid_m(*world.fog_view));
  // Its trail may first lead away from the fog.
  const bool has_been_inside = last_block_.has_value();
  return (has_been_inside && (position - last_in_fog_).norm() > kClearOfFogM) ||
         flight_.navigator.stalled_s() > kBacktrackingStallS;
}

}  // namespace myotis
