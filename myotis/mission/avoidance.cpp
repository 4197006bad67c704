#include "myotis/mission/avoidance.h"

#include <algorithm>
#include <limits>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr Duration kBeaconLifetime = std::chrono::seconds(4);
constexpr double kHeedWithinM = 25;
/// Beyond a teammate's radius. The UAV's own least clearance comes on top of these.
constexpr double kFlyingBodyM = 0.49;
constexpr double kStandingBodyM = 0.14;
constexpr double kLaneM = 0.69;
constexpr double kMoverBodyM = 0.07;
constexpr double kMoverLaneM = 0.22;
/// Until its motion is known, it may be coming any way.
constexpr double kNewMoverLaneM = 0.57;
/// A mover may turn back at any time, or have done so since it was last seen, so its lane reaches behind it too.
constexpr double kMoverAheadS = 5;
constexpr double kMoverBehindS = 2;
constexpr Duration kLongestBlock = std::chrono::seconds(60);
constexpr double kBlockEndsBeyondM = 12;
/// A mover this near to a teammate is that teammate.
constexpr double kTeammatesReturnsM = 0.5;
/// A body reaches as far as it moves in this time; a teammate is passed slowly, or waited for, as far as in the last.
constexpr double kMoverBodyAheadS = 0.5;
constexpr double kFlyingBodyAheadS = 0.7;
constexpr double kPassingS = 2;
/// A beacon's position is carried this far back and forward in time.
constexpr double kBeaconBackS = 1.5;
constexpr double kBeaconAheadS = 1;
constexpr double kVelocitySmoothingS = 0.35;
/// A step that differs from the one foreseen by more than rounding and this acceleration explain is no motion.
constexpr double kStepErrorM = 0.5;
constexpr double kMostAccelerationMps2 = 8;
/// Two UAVs go the same way if their directions over this distance agree by this cosine.
constexpr double kDirectionM = 4;
constexpr double kSameWayCosine = 0.6;
/// One that is no further behind than this is still being passed; a lane this near is in the way.
constexpr double kAbreastM = 1;
constexpr double kNearLaneM = 1;

/// Those that may reach across the way: one piece of a rod says that the rest is at about its height, or above it.
std::vector<Box> surprises_along(const MoverTracker& movers, std::span<const Vec3> intention) {
  constexpr double kAsideM = 2;
  constexpr double kAboveM = 0.9;
  constexpr double kStepM = 1;
  const Vec3 reach(kAsideM, kAsideM, kAboveM);
  const std::vector<Vec3> way = subdivided(intention, kStepM);
  std::vector<Box> near = movers.surprises();
  std::erase_if(near, [&](const Box& box) {
    const Box grown(box.min() - reach, box.max() + reach);
    return std::ranges::none_of(way, [&](const Vec3& point) { return grown.contains(point); });
  });
  return near;
}

void add_movers(const MoverTracker& movers, Time now, std::span<const Vec3> teammates, Traffic& traffic) {
  for (const Mover& mover : movers.movers(now)) {
    if (std::ranges::any_of(teammates,
                            [&](const Vec3& at) { return mover.extent.exteriorDistance(at) < kTeammatesReturnsM; }))
      continue;
    const Vec3 centre = mover.extent.center();
    const Vec3 half_size = mover.extent.sizes() / 2;
    traffic.bodies.push_back({centre, centre + kMoverBodyAheadS * mover.velocity, half_size, kMoverBodyM});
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
  return beacon.position + offset + std::clamp(seconds(time - beacon.time), -kBeaconBackS, kBeaconAheadS) * velocity;
}

void Avoidance::hear(const std::map<NodeId, Beacon>& beacons) {
  for (const auto& [id, beacon] : beacons) {
    Neighbour& known = neighbours_.try_emplace(id, Neighbour{beacon}).first->second;
    const double since_s = seconds(beacon.time - known.beacon.time);
    const Vec3 step = beacon.position - known.beacon.position;
    // Even the same beacon lies elsewhere in `odom` after a correction.
    known.beacon = beacon;
    if (since_s <= 0) continue;
    const double explained_m = kStepErrorM + kMostAccelerationMps2 * square(since_s);
    known.jumped = !known.jumped && (step - since_s * known.velocity).norm() > explained_m;
    if (known.jumped) continue;
    // Positions cross the radio rounded, so one difference alone is rough.
    known.velocity += std::min(since_s / kVelocitySmoothingS, 1.0) * (step / since_s - known.velocity);
  }
}

void Avoidance::see(Time time, std::span<const std::optional<Vec3>> places) {
  // For each scan.
  constexpr double kSeenShare = 0.25;
  constexpr double kUnseenShare = 0.02;
  constexpr double kMostOffsetM = 0.8;
  for (auto& [id, neighbour] : neighbours_) {
    if (!neighbour.is_flying(time) || places.empty()) continue;
    Vec3& offset = neighbour.offset;
    offset += places.front() ? Vec3(kSeenShare * (*places.front() - neighbour.position_at(time)))
                             : Vec3(-kUnseenShare * offset);
    offset /= std::max(offset.norm() / kMostOffsetM, 1.0);
    places = places.subspan(1);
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
        nearest_on_segment(position, other.position_at(now), other.position_at(now) + kPassingS * other.velocity);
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
  const Vec3 my_way = (point_along(intention, kDirectionM) - intention.front()).normalized();
  std::vector<Vec3> its_path{position};
  for (const Vec3& point : beacon.path) its_path.emplace_back(point + neighbour.offset);
  const bool same_way = my_way.dot((point_along(its_path, kDirectionM) - position).normalized()) > kSameWayCosine;
  const bool behind_me = same_way && to_it.dot(my_way) < 0;

  // One that follows me is for itself to keep back.
  traffic.bodies.push_back({position, position + (behind_me ? 0 : kFlyingBodyAheadS) * neighbour.velocity, Vec3::Zero(),
                            radius_m_ + kFlyingBodyM});
  if (!same_way && to_it.dot(my_way) > -kAbreastM) {
    traffic.cautions.push_back(Box(position).extend(Vec3(position + kPassingS * neighbour.velocity)));
  }
  if (!outranks_me(beacon) || behind_me) return;

  const std::size_t first = traffic.lanes.size();
  for (std::size_t i = 1; i < its_path.size(); ++i)
    traffic.lanes.push_back({its_path[i - 1], its_path[i], Vec3::Zero(), radius_m_ + kLaneM});
  if (!same_way && clearance_from(std::span(traffic.lanes).subspan(first), intention.front()) < kNearLaneM)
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
      traffic.bodies.push_back(
          {.from = position, .to = position, .margin_m = radius_m_ + kStandingBodyM, .parked = true});
    }
  }
  traffic.giving_way = yielding_to_ != kBaseId;
  return traffic;
}

void Avoidance::note_cornered(Time now, bool cornered) {
  if (cornered && yielding_to_ != kBaseId && !blocked_since_) blocked_since_ = now;
}

}  // namespace myotis
