#include "myotis/mission/avoidance.h"

#include <algorithm>
#include <limits>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr Duration kBeaconLifetime = std::chrono::seconds(4);
constexpr double kHeedWithinM = 25;
/// The UAV's own least clearance comes on top of these.
constexpr double kFlyingBodyM = 0.85;
constexpr double kStandingBodyM = 0.5;
constexpr double kLaneM = 1.05;
constexpr double kMoverBodyM = 0.05;
constexpr double kMoverLaneM = 0.2;
/// Until its motion is known, it may be coming any way.
constexpr double kNewMoverLaneM = 0.55;
/// A mover may turn back at any time, or have done so since it was last seen, so its lane reaches behind it too.
constexpr double kMoverAheadS = 5;
constexpr double kMoverBehindS = 2;
constexpr Duration kLongestBlock = std::chrono::seconds(60);
constexpr double kBlockEndsBeyondM = 12;

/// Those that may reach across the way: one piece of a rod says that the rest is at about its height, or above it.
std::vector<Box> surprises_along(const MoverTracker& movers, std::span<const Vec3> intention) {
  const Vec3 reach(2, 2, 0.9);
  const std::vector<Vec3> way = subdivided(intention, 1);
  std::vector<Box> near = movers.surprises();
  std::erase_if(near, [&](const Box& box) {
    const Box grown(box.min() - reach, box.max() + reach);
    return std::ranges::none_of(way, [&](const Vec3& point) { return grown.contains(point); });
  });
  return near;
}

void add_movers(const MoverTracker& movers, Time now, std::span<const Vec3> teammates, Traffic& traffic) {
  for (const Mover& mover : movers.movers(now)) {
    if (std::ranges::any_of(teammates, [&](const Vec3& at) { return mover.extent.exteriorDistance(at) < 0.5; }))
      continue;
    const Vec3 centre = mover.extent.center();
    const Vec3 half_size = mover.extent.sizes() / 2;
    traffic.bodies.push_back({centre, centre + 0.5 * mover.velocity, half_size, kMoverBodyM});
    const double behind_s = kMoverBehindS + 2 * mover.unseen_s;
    traffic.lanes.push_back({centre - behind_s * mover.velocity, centre + kMoverAheadS * mover.velocity, half_size,
                             mover.velocity.isZero() ? kNewMoverLaneM : kMoverLaneM, true});
  }
}

}  // namespace

bool Avoidance::Neighbour::is_flying(Time now) const { return beacon.airborne && now - beacon.time < kBeaconLifetime; }

bool Avoidance::Neighbour::is_about_to_rise(Time now) const {
  return beacon.state == MissionState::kReadyForTakeoff && now - beacon.time < kBeaconLifetime;
}

Vec3 Avoidance::Neighbour::position_at(Time time) const {
  return beacon.position + std::clamp(seconds(time - beacon.time), -1.5, 1.0) * velocity;
}

void Avoidance::hear(const std::map<NodeId, Beacon>& beacons) {
  for (const auto& [id, beacon] : beacons) {
    Neighbour& known = neighbours_.try_emplace(id, Neighbour{beacon}).first->second;
    const double since_s = seconds(beacon.time - known.beacon.time);
    if (since_s <= 0) continue;
    // Positions cross the radio rounded, so one difference alone is rough.
    known.velocity +=
        std::min(since_s / 0.35, 1.0) * ((beacon.position - known.beacon.position) / since_s - known.velocity);
    known.beacon = beacon;
  }
}

std::vector<Vec3> Avoidance::flying_at(Time time) const {
  std::vector<Vec3> positions;
  for (const auto& [id, neighbour] : neighbours_) {
    if (neighbour.is_flying(time)) positions.push_back(neighbour.position_at(time));
  }
  return positions;
}

double Avoidance::nearest_flying_m(Time time, const Vec3& position) const {
  double least_m = std::numeric_limits<double>::infinity();
  for (const Vec3& other : flying_at(time)) least_m = std::min(least_m, (other - position).norm());
  return least_m;
}

bool Avoidance::is_crowded(Time now, const Vec3& position, double radius_m) const {
  return std::ranges::any_of(neighbours_, [&](const auto& entry) {
    const Neighbour& other = entry.second;
    const bool goes_first = entry.first < id_ && other.is_about_to_rise(now);
    const Vec3 passing =
        nearest_on_segment(position, other.position_at(now), other.position_at(now) + 2 * other.velocity);
    return (goes_first || other.is_flying(now)) && (passing - position).norm() < radius_m;
  });
}

bool Avoidance::outranks_me(const Beacon& beacon) const {
  if (beacon.state == MissionState::kTakingOff || beacon.state == MissionState::kLanding ||
      beacon.state == MissionState::kBacktracking) {
    return true;
  }
  return beacon.blocked != blocked() ? beacon.blocked : beacon.id < id_;
}

void Avoidance::add_flying(const Neighbour& neighbour, Time now, std::span<const Vec3> intention, Traffic& traffic) {
  const Beacon& beacon = neighbour.beacon;
  const Vec3 position = neighbour.position_at(now);
  const Vec3 to_it = position - intention.front();
  const Vec3 my_way = (point_along(intention, 4) - intention.front()).normalized();
  std::vector<Vec3> its_path{position};
  its_path.insert(its_path.end(), beacon.path.begin(), beacon.path.end());
  const bool same_way = my_way.dot((point_along(its_path, 4) - position).normalized()) > 0.6;
  const bool behind_me = same_way && to_it.dot(my_way) < 0;

  // One that follows me is for itself to keep back.
  traffic.bodies.push_back(
      {position, position + (behind_me ? 0 : 0.7) * neighbour.velocity, Vec3::Zero(), kFlyingBodyM});
  if (!same_way && to_it.dot(my_way) > -1) {
    traffic.cautions.push_back(Box(position).extend(Vec3(position + 2 * neighbour.velocity)));
  }
  if (!outranks_me(beacon) || behind_me) return;

  const std::size_t first = traffic.lanes.size();
  for (std::size_t i = 1; i < its_path.size(); ++i)
    traffic.lanes.push_back({its_path[i - 1], its_path[i], Vec3::Zero(), kLaneM});
  if (!same_way && clearance_from(std::span(traffic.lanes).subspan(first), intention.front()) < 1)
    yielding_to_ = beacon.id;
}

Traffic Avoidance::traffic(Time now, std::span<const Vec3> intention, const MoverTracker& movers) {
  if (blocked_since_ &&
      (now - *blocked_since_ > kLongestBlock || nearest_flying_m(now, intention.front()) > kBlockEndsBeyondM)) {
    blocked_since_.reset();
  }
  yielding_to_ = kBaseId;
  Traffic traffic{.cautions = surprises_along(movers, intention)};
  add_movers(movers, now, flying_at(now), traffic);
  for (const auto& [id, neighbour] : neighbours_) {
    const Vec3& position = neighbour.beacon.position;
    if ((position - intention.front()).norm() > kHeedWithinM) continue;
    if (neighbour.is_flying(now)) {
      add_flying(neighbour, now, intention, traffic);
    } else if (!neighbour.beacon.airborne) {
      traffic.bodies.push_back({position, position, Vec3::Zero(), kStandingBodyM});
    }
  }
  return traffic;
}

void Avoidance::note_cornered(Time now, bool cornered) {
  if (cornered && yielding_to_ != kBaseId && !blocked_since_) blocked_since_ = now;
}

}  // namespace myotis
