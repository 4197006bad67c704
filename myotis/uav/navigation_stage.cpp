#include "myotis/uav/navigation_stage.h"

#include "myotis/mission/frames.h"
#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

/// A stage that has fallen further behind leaves the older scans out of its maps.
constexpr std::size_t kMostScansAStep = 3;
constexpr double kRefineWithinM = 5;
/// More than the UAV and its sensors reach between two shared maps.
constexpr double kMapChangesWithinM = 60;

}  // namespace

NavigationStage::NavigationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail, CpuMeter* meter)
    : mail_(mail),
      latency_(timing.navigation_latency),
      meter_(meter),
      health_(config, log_),
      world_(config),
      team_(config, world_.anchoring),
      platform_(config),
      mission_(config, platform_, world_, log_),
      ltv_extractor_(world_.spheres, world_.facets),
      feed_(config, mail, team_.node()),
      control_{.state = {.position = config.T_world_start.translation()}} {}

bool NavigationStage::sense(Time now) {
  if (!read_control(now)) return false;
  const CpuScope mapping(meter_, CpuStage::kMapping);
  powered_ = now != Time{};
  read_anchors(now);
  mission_.hear(team_.beacons());
  read_sensors(now);
  maps_updated_ = mission_.is_airborne() && mapping_.due(now);
  if (maps_updated_) {
    world_.update_around(control_.state.position);
    refine_narrow_places();
  }
  return true;
}

void NavigationStage::decide(Time now) {
  const CpuScope planning(meter_, CpuStage::kSearchAndPlanning);
  read_control(now);
  while (const std::optional<bool> approved = mail_.approval.take(now)) mission_.set_approval(*approved);
  answer_commands();
  std::optional<MotionOrder> order =
      mission_.step({now, control_, health_.health(now), team_.news(now), maps_updated_});
  if (order) mail_.orders.post(now + latency_, std::move(*order));
  share_findings(now);
}

void NavigationStage::answer_commands() {
  team_.answer_commands([&](const Command& command) { return mission_.command(command); });
}

bool NavigationStage::read_control(Time now) {
  bool any = false;
  while (std::optional<ControlStatus> control = mail_.control_status.take(now)) {
    if (mission_.state() == MissionState::kFinished) continue;
    const CpuScope mapping(meter_, CpuStage::kMapping);
    any = true;
    log_.set_present(control->state);
    if (const Failsafe& failsafe = control->failsafe;
        !failsafe.reason.empty() && failsafe.reason != control_.failsafe.reason) {
      log_.add(UavEvent::Kind::kFault, std::string(failsafe.reason));
    }
    world_.add(*control, mission_.is_navigating());
    if (!control->imu_failed) health_.heard_imu(now);
    control_ = std::move(*control);
  }
  return any;
}

void NavigationStage::read_anchors(Time now) {
  std::optional<Anchors> newest;
  while (std::optional<Anchors> anchors = mail_.anchors.take(now)) newest = std::move(anchors);
  if (!newest) return;
  const AnchorMoves moves = world_.follow(std::move(*newest));
  mission_.follow(moves);
  ltv_extractor_.follow(moves, world_.settled_radius_m());
  for (const Hypothesis& hypothesis : world_.artifacts.confirmed()) team_.share(hypothesis);
}

void NavigationStage::read_sensors(Time now) {
  // An image waits for the pose from which it was taken.
  const Time posed = control_.state.time;
  mail_.localized_scans.skip_backlog(now, kMostScansAStep);
  while (std::optional<LocalizedScan> scan = mail_.localized_scans.take(now)) {
    health_.heard_lidar(now, scan->lost);
    const Time time = scan->time;
    world_.add(std::move(*scan), mission_.avoidance().flying_at(time));
    mission_.see_teammates(time);
  }
  while (const std::optional<DepthImage> image = mail_.depth_images.take(posed)) {
    if (health_.check(*image, now)) world_.add(*image, mission_.avoidance().flying_at(image->time));
  }
  while (const std::optional<PicturedFrame> seen = mail_.detections.take(posed)) {
    const CpuScope vision(meter_, CpuStage::kVision);
    if (health_.check(seen->frame, now)) world_.add(*seen);
  }
  while (const std::optional<BatteryReading> reading = mail_.battery.take(now)) health_.check(*reading, now);
  health_.update(now);
}

void NavigationStage::refine_narrow_places() {
  const Viewpoint* goal = mission_.searching().goal();
  const bool frontier = goal != nullptr && goal->kind == Viewpoint::Kind::kFrontier;
  world_.refine_along(mission_.intention(control_.state.position, kRefineWithinM),
                      frontier ? std::optional(goal->position) : std::nullopt);
}

void NavigationStage::share_findings(Time now) {
  const CpuScope radio(meter_, CpuStage::kRadio);
  const std::vector<Hypothesis> changed = world_.artifacts.take_changed();
  for (const Hypothesis& hypothesis : changed) team_.share(hypothesis);
  const bool finished = mission_.state() == MissionState::kFinished;
  if (finished || (mission_.is_navigating() && map_sharing_.due(now))) {
    team_.share(ltv_extractor_.extract(mission_.searching().frontiers(), control_.state.position, kMapChangesWithinM));
  }
  feed_.update(now,
               {world_.dense, world_.facets, world_.anchoring.anchors(), control_.state.position, world_.lidar_in_fog},
               changed, finished);
  if (finished) team_.become_relay();
}

std::vector<Vec3> NavigationStage::beacon_path() const {
  const Vec3& position = control_.state.position;
  if (!mission_.is_airborne()) return {};
  if (!mission_.is_navigating()) return {position + (state() == MissionState::kTakingOff ? 1 : -1) * Vec3::UnitZ()};
  constexpr double kSpacingM = Avoidance::kIntentionM / Beacon::kMaxPathPoints;
  const std::vector<Vec3> way = mission_.intention(position, Avoidance::kIntentionM);
  std::vector<Vec3> path;
  for (double along_m = 0; along_m < length_of(way) && path.size() < Beacon::kMaxPathPoints;) {
    path.push_back(point_along(way, along_m += kSpacingM));
  }
  return path;
}

OwnReport NavigationStage::own_report(Time now) const {
  const Vec3& position = control_.state.position;
  const Health health = health_.health(now);
  const Avoidance& avoidance = mission_.avoidance();
  return {.status = {.state = state(),
                     .position = position,
                     .battery_s = powered_ ? health.time_left_s : 0,
                     .time_home_s = mission_.way_home().time_s,
                     .faults = health.faults,
                     .goal = mission_.goal()},
          .powered = powered_,
          .beacon = {.time = is_airborne() ? control_.state.time : now,
                     .position = position,
                     .state = state(),
                     .airborne = is_airborne(),
                     .blocked = avoidance.blocked(),
                     .yielding_to = avoidance.yielding_to()},
          .path = [this] { return beacon_path(); },
          .nearest_teammate_m = avoidance.nearest_flying_m(now, position)};
}

std::optional<Packet> NavigationStage::next_packet(Time now) {
  // A UAV that is powered down still has its radio, and the operator should hear why nothing happens.
  if (!mission_.is_airborne()) answer_commands();
  if (state() == MissionState::kFinished) read_anchors(now);
  feed_.answer_requests(now, powered_ && state() != MissionState::kFinished);
  courier_.exchange(now, team_.node(), state() == MissionState::kFinished);
  team_.announce(now, own_report(now));
  return team_.next_packet(now);
}

Outlook NavigationStage::outlook(Time now) {
  Outlook outlook{transformed(T_world_odom(), own_report(now).status), mission_.searching().frontiers()};
  for (LtvMap::Frontier& frontier : outlook.frontiers) frontier.position = T_world_odom() * frontier.position;
  for (const auto& [id, teammate] : network().teammates()) {
    if (teammate.status) outlook.teammates[id] = teammate.status->position;
  }
  // A beacon is often newer than the status that has gone round.
  for (const auto& [id, beacon] : network().beacons()) {
    const auto known = network().teammates().find(id);
    const bool has_status = known != network().teammates().end() && known->second.status;
    if (!has_status || beacon.time >= known->second.status->time) outlook.teammates[id] = beacon.position;
  }
  return outlook;
}

UavRecord NavigationStage::record() const {
  UavRecord record{world_.record()};
  record.events = log_.events();
  for (UavEvent& event : record.events) event.position = world_.anchoring.T_world_odom_at(event.time) * event.position;
  for (const LtvMap::Frontier& frontier : mission_.searching().frontiers())
    record.frontiers_left.push_back(T_world_odom() * frontier.position);
  return record;
}

}  // namespace myotis
