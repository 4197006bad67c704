#include "myotis/mission/returning.h"

namespace myotis {
namespace {

constexpr double kHomeM = 2.5;
constexpr double kReturnStallS = 8;
/// A link takes some seconds to prove itself.
constexpr Duration kContactWait = std::chrono::seconds(5);
constexpr Duration kLeastSeeking = std::chrono::seconds(3);
/// Longer than a narrow door holds it up.
constexpr double kFogStallS = 2.5;
/// Stalls are forgiven near teammates, even those beyond a wall, but not for longer than this before fog.
constexpr double kFogWaitS = 6;

bool has_stood_for(const FlightContext& flight, double span_s) {
  const VehicleState& state = flight.control.state;
  return state.velocity.norm() < 0.25 && flight.world.visits.time_near(state.position, 1) > span_s;
}

/// False if `position` is much the same place as `last`; otherwise it becomes that.
bool note_new_place(std::optional<Vec3>& last, const Vec3& position) {
  constexpr double kSamePlaceM = 1.5;
  if (last && (*last - position).norm() < kSamePlaceM) return false;
  last = position;
  return true;
}

}  // namespace

void Returning::take(Way way) {
  if (way == way_) return;
  if (way == Way::kSeeking || is_seeking()) {
    searching_.explorer.set_attraction(way == Way::kSeeking ? std::optional(flight_.homing.target()) : std::nullopt);
  }
  if (way == Way::kTrail) flight_.navigator.hold();
  if (way != Way::kRoute) {
    flight_.log.add(UavEvent::Kind::kHazard, way == Way::kTrail ? "no route home; retracing the way it came"
                                                                : "the way it came is closed; exploring towards home");
  }
  way_ = way;
  since_ = flight_.now;
}

void Returning::end() { take(Way::kRoute); }

bool Returning::has_arrived() {
  const Homing& homing = flight_.homing;
  const Vec3& position = flight_.control.state.position;
  if (flight_.config.return_to == ReturnTo::kNetwork && !homing.aims_for_return_position() &&
      flight_.has_lasting_link() && flight_.safe_spot_below()) {
    return true;
  }
  if ((homing.target() - position).norm() > kHomeM || !flight_.world.dense.in_sight(position, homing.target())) {
    at_contact_since_.reset();
    return false;
  }
  if (!homing.aims_for_contact() || flight_.has_lasting_link()) return true;
  if (!at_contact_since_) at_contact_since_ = flight_.now;
  if (flight_.now - *at_contact_since_ > kContactWait) flight_.homing.drop_contact();
  return false;
}

Returning::Progress Returning::retrace() {
  // A silence of the LiDAR makes it hold too.
  if (flight_.navigator.is_holding()) flight_.navigator.retrace(flight_.world.visits.way_home(), false);
  const double stalled_s = flight_.navigator.stalled_s();
  if (flight_.world.fog_view && (stalled_s > kFogStallS || has_stood_for(flight_, kFogWaitS)) &&
      note_new_place(fog_tried_at_, flight_.control.state.position)) {
    return Progress::kHeldByFog;
  }
  if (stalled_s > kReturnStallS) take(Way::kSeeking);
  return Progress::kUnderWay;
}

Returning::Progress Returning::seek() {
  if (searching_.has_goal() || flight_.now - since_ < kLeastSeeking) {
    searching_.fly();
    return Progress::kUnderWay;
  }
  if (!note_new_place(sought_in_vain_at_, flight_.control.state.position)) return Progress::kCutOff;
  take(Way::kTrail);
  return retrace();
}

Returning::Progress Returning::fly() {
  if (has_arrived()) return Progress::kArrived;
  if (flight_.homing.has_route()) {
    take(Way::kRoute);
    flight_.navigator.go_through({{flight_.homing.target()}});
    if (flight_.navigator.lacks_route()) flight_.homing.expire();
    if (flight_.navigator.stalled_s() <= kReturnStallS) return Progress::kUnderWay;
    // The fringe of fog can leave a route that cannot be flown, and that blocking has not got rid of.
    if (flight_.world.fog_view && has_stood_for(flight_, 1.5 * kReturnStallS) &&
        note_new_place(fog_tried_at_, flight_.control.state.position)) {
      return Progress::kHeldByFog;
    }
    flight_.block_passage_ahead();
    return Progress::kUnderWay;
  }
  if (way_ == Way::kRoute) take(Way::kTrail);
  return is_seeking() ? seek() : retrace();
}

}  // namespace myotis
