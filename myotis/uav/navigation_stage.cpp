#include "myotis/uav/navigation_stage.h"

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

/// A stage that has fallen further behind leaves the older scans out of its maps.
constexpr std::size_t kMostScansAStep = 3;
constexpr double kIntentionM = 12;
constexpr double kBeaconOftenWithinM = 25;
constexpr double kNarrowM = 0.75;
constexpr double kRefineWithinM = 5;
/// Waiting for traffic is not being stuck, up to a point.
constexpr Duration kTrafficPatience = std::chrono::seconds(60);
/// More than the UAV and its sensors reach between two shared maps.
constexpr double kMapChangesWithinM = 60;

}  // namespace

NavigationStage::NavigationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail, CpuMeter* meter)
    : mail_(mail),
      latency_(timing.navigation_latency),
      meter_(meter),
      network_(config.id),
      flight_(config, network_),
      mission_(flight_),
      ltv_extractor_(flight_.world.spheres, flight_.world.facets) {}

bool NavigationStage::sense(Time now) {
  if (!read_control(now)) return false;
  const CpuScope planning(meter_, CpuStage::kSearchAndPlanning);
  flight_.now = now;
  flight_.avoidance.hear(network_.beacons());
  read_sensors();
  update_maps();
  return true;
}

void NavigationStage::decide(Time now) {
  const CpuScope planning(meter_, CpuStage::kSearchAndPlanning);
  read_control(now);
  flight_.now = now;
  watch_traffic();
  while (const std::optional<bool> approved = mail_.approval.take(now)) mission_.set_approval(*approved);
  for (const Command& command : network_.take_commands()) network_.acknowledge(command, mission_.command(command));
  if (std::optional<MotionOrder> order = mission_.step()) mail_.orders.post(now + latency_, std::move(*order));
  share_findings();
}

bool NavigationStage::read_control(Time now) {
  bool any = false;
  while (std::optional<ControlStatus> control = mail_.control_status.take(now)) {
    if (mission_.state() == MissionState::kFinished) continue;
    const CpuScope mapping(meter_, CpuStage::kMapping);
    any = true;
    flight_.log.set_present(control->state);
    if (const Failsafe& failsafe = control->failsafe;
        !failsafe.reason.empty() && failsafe.reason != flight_.control.failsafe.reason) {
      flight_.log.add(UavEvent::Kind::kFault, std::string(failsafe.reason));
    }
    flight_.world.add(*control, mission_.is_navigating());
    if (!control->imu_failed) flight_.health.heard_imu(now);
    flight_.control = std::move(*control);
  }
  return any;
}

void NavigationStage::read_sensors() {
  const CpuScope mapping(meter_, CpuStage::kMapping);
  const Time now = flight_.now;
  HealthMonitor& health = flight_.health;
  WorldModel& world = flight_.world;
  // An image waits for the pose from which it was taken.
  const Time posed = flight_.control.state.time;
  mail_.localized_scans.skip_backlog(now, kMostScansAStep);
  while (std::optional<LocalizedScan> scan = mail_.localized_scans.take(now)) {
    health.heard_lidar(now);
    const std::vector<Vec3> teammates = flight_.avoidance.flying_at(scan->time);
    world.add(std::move(*scan), teammates);
  }
  while (const std::optional<DepthImage> image = mail_.depth_images.take(posed)) {
    if (health.check(*image, now)) world.add(*image, flight_.avoidance.flying_at(image->time));
  }
  while (const std::optional<PicturedFrame> seen = mail_.detections.take(posed)) {
    const CpuScope vision(meter_, CpuStage::kVision);
    if (health.check(seen->frame, now)) world.add(*seen);
  }
  while (const std::optional<BatteryReading> reading = mail_.battery.take(now)) health.check(*reading, now);
  health.update(now);
}

void NavigationStage::update_maps() {
  const Vec3& position = flight_.control.state.position;
  flight_.maps_updated = mission_.is_airborne() && mapping_.due(flight_.now);
  if (flight_.maps_updated) {
    const CpuScope mapping(meter_, CpuStage::kMapping);
    flight_.world.update_around(position);
    flight_.expire_blocks();
    refine_narrow_places();
  }
  if (!mission_.is_navigating()) return;
  if (flight_.config.return_to == ReturnTo::kNetwork) {
    flight_.homing.note_link(flight_.now, flight_.has_lasting_link(), flight_.safe_spot_below());
  }
  flight_.homing.update(flight_.now, position);
}

void NavigationStage::refine_narrow_places() {
  WorldModel& world = flight_.world;
  const std::vector<Vec3> way = flight_.navigator.intention(flight_.control.state.position, kRefineWithinM);
  for (const Vec3& point : subdivided(way, 0.5)) {
    if (world.field.clearance(point, kNarrowM) < kNarrowM) world.dense.refine(point, kNarrowM);
  }
  // A frontier that lasts until the UAV is upon it may lie behind an opening that only looks too narrow.
  const std::optional<Vec3> goal = mission_.searching().goal();
  if (goal && (*goal - way.front()).norm() < 2 &&
      mission_.searching().explorer.goals().front().kind == Viewpoint::Kind::kFrontier) {
    world.dense.refine(*goal, 1.5);
  }
}

void NavigationStage::watch_traffic() {
  const Vec3& position = flight_.control.state.position;
  // Fog passes for movers, and must not hold back a UAV that is getting out of it.
  if (mission_.state() == MissionState::kBacktracking) flight_.world.movers = {};
  flight_.traffic =
      flight_.avoidance.traffic(flight_.now, flight_.navigator.intention(position, kIntentionM), flight_.world.movers);
  flight_.avoidance.note_cornered(flight_.now, flight_.navigator.path().cornered);

  if (clearance_from(flight_.traffic.lanes, position) > 3 &&
      flight_.avoidance.nearest_flying_m(flight_.now, position) > 5) {
    in_traffic_since_.reset();
    return;
  }
  if (!in_traffic_since_) in_traffic_since_ = flight_.now;
  if (flight_.now - *in_traffic_since_ < kTrafficPatience) flight_.navigator.forgive_stall();
}

void NavigationStage::share_findings() {
  const CpuScope radio(meter_, CpuStage::kRadio);
  for (const Hypothesis& hypothesis : flight_.world.artifacts.take_changed()) network_.publish(hypothesis);
  const bool finished = mission_.state() == MissionState::kFinished;
  if (finished || (mission_.is_navigating() && map_sharing_.due(flight_.now))) {
    network_.publish(ltv_extractor_.extract(mission_.searching().explorer.frontiers(), flight_.control.state.position,
                                            kMapChangesWithinM));
  }
  if (finished) network_.set_stays_put(true);
}

void NavigationStage::announce(Time now) {
  const MissionState state = mission_.state();
  const Vec3& position = flight_.control.state.position;
  const bool changed = std::exchange(announced_state_, state) != state;
  const bool powered = flight_.now != Time{};
  if (changed || (powered && state != MissionState::kFinished && status_.due(now))) {
    network_.publish(UavStatus{now, state, position, powered ? flight_.health.flight_time_left_s(now) : 0,
                               flight_.homing.time_home_s(), flight_.health.faults(),
                               state == MissionState::kExploring ? mission_.searching().goal() : std::nullopt});
  }

  double period_s = mission_.is_airborne() || state == MissionState::kReadyForTakeoff ? 1 : 3;
  if (mission_.is_airborne() && flight_.avoidance.nearest_flying_m(now, position) < kBeaconOftenWithinM) period_s = 0.2;
  if (!changed && now < last_announced_ + duration_of(period_s)) return;
  last_announced_ = now;
  Beacon beacon{.time = mission_.is_airborne() ? flight_.control.state.time : now,
                .position = position,
                .state = state,
                .airborne = mission_.is_airborne(),
                .blocked = flight_.avoidance.blocked(),
                .yielding_to = flight_.avoidance.yielding_to()};
  if (mission_.is_navigating()) {
    const std::vector<Vec3> way = flight_.navigator.intention(position, kIntentionM);
    constexpr double kSpacingM = kIntentionM / Beacon::kMaxPathPoints;
    for (double along_m = 0; along_m < length_of(way) && beacon.path.size() < Beacon::kMaxPathPoints;) {
      beacon.path.push_back(point_along(way, along_m += kSpacingM));
    }
  } else if (mission_.is_airborne()) {
    beacon.path = {position + Vec3(0, 0, state == MissionState::kTakingOff ? 1 : -1)};
  }
  network_.set_beacon(std::move(beacon));
}

std::optional<Packet> NavigationStage::next_packet(Time now) {
  // A UAV that is powered down still has its radio, and the operator should hear why nothing happens.
  if (!mission_.is_airborne()) {
    for (const Command& command : network_.take_commands()) network_.acknowledge(command, mission_.command(command));
  }
  announce(now);
  return network_.next_packet(now);
}

UavRecord NavigationStage::record() const {
  UavRecord record{flight_.world.record()};
  record.events = flight_.log.events();
  for (const LtvMap::Frontier& frontier : mission_.searching().explorer.frontiers())
    record.frontiers_left.push_back(frontier.position);
  return record;
}

}  // namespace myotis
