#include "myotis/uav/backtracking.h"

namespace myotis {
namespace {

constexpr double kFogBlockRadiusM = 2;
constexpr double kClearOfFogM = 3;

}  // namespace

Backtracking::Backtracking(FlightContext& flight) : flight_(flight), last_in_fog_(flight.control.state.position) {
  flight_.log.add(UavEvent::Kind::kHazard, "in fog");
  flight_.navigator.retrace(flight_.world.visits.way_home(), true);
}

bool Backtracking::fly() {
  const Vec3& position = flight_.control.state.position;
  if (flight_.world.lidar_in_fog) {
    last_in_fog_ = position;
    if (!last_block_ || (*last_block_ - position).norm() > kFogBlockRadiusM / 2) {
      flight_.world.spheres.block({position, kFogBlockRadiusM, 2 * kFogBlockRadiusM});
      last_block_ = position;
    }
  }
  return (position - last_in_fog_).norm() > kClearOfFogM || flight_.navigator.stalled_s() > 6;
}

}  // namespace myotis
