#include "myotis/uav/returning.h"

namespace myotis {
namespace {

constexpr double kHomeM = 2.5;
constexpr double kReturnStallS = 8;
/// A link takes some seconds to prove itself.
constexpr Duration kContactWait = std::chrono::seconds(5);
constexpr Duration kLeastSeeking = std::chrono::seconds(3);

}  // namespace

void Returning::take(Way way) {
  if (way == way_) return;
  if (way == Way::kSeeking || is_seeking()) {
    searching_.explorer.set_attraction(way == Way::kSeeking ? std::optional(flight_.homing.target()) : std::nullopt);
  }
  if (way == Way::kTrail) flight_.navigator.retrace(flight_.world.visits.way_home(), false);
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

bool Returning::fly() {
  if (has_arrived()) return true;
  const bool stalled = flight_.navigator.stalled_s() > kReturnStallS;
  if (flight_.homing.has_route()) {
    take(Way::kRoute);
    flight_.navigator.go_through({{flight_.homing.target()}});
    if (flight_.navigator.lacks_route()) flight_.homing.expire();
    if (stalled) flight_.shun_passage_ahead();
  } else if (way_ == Way::kTrail) {
    if (stalled) take(Way::kSeeking);
  } else if (is_seeking() && (searching_.has_goal() || flight_.now - since_ < kLeastSeeking)) {
    searching_.fly();
  } else {
    take(Way::kTrail);
  }
  return false;
}

}  // namespace myotis
