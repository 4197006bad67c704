#include "myotis/sim/mission/simulated_uav.h"

#include <algorithm>

namespace myotis {
namespace {

using namespace std::chrono_literals;

constexpr Duration kPowerOnBeforeLaunch = 5s;
constexpr Duration kCameraPeriod = 200ms;
constexpr Duration kBatteryPeriod = 500ms;
constexpr Duration kTruthPeriod = 50ms;
constexpr Duration kEstimatePeriod = 100ms;
constexpr Duration kRecordedMapPeriod = 20s;
constexpr Duration kRecordedAtRest = 1500ms;
constexpr double kRestingSpeedMps = 1e-3;
constexpr double kMaxRecordedClearanceM = 20;

}  // namespace

SimulatedUav::SimulatedUav(const Scenario& scenario, std::size_t index, const Pose& T_world_start, std::uint64_t seed)
    : scenario_(scenario),
      launch_(scenario.uavs[index]),
      autonomy_config_(config_for(index, T_world_start, seed)),
      autonomy_(autonomy_config_, &meter_),
      seeds_(seed, 1000 + index),
      vehicle_(scenario.vehicle, T_world_start),
      imu_(scenario.sensors, scenario.vehicle, Random(seeds_.bits())),
      autopilot_(scenario.vehicle, Quat(T_world_start.linear()), imu_.calibrate_gyro()),
      lidar_(scenario.uav_config.rig.lidar, scenario.sensors.lidar.noise_m, Random(seeds_.bits())),
      detector_(scenario.sensors.detector, Random(seeds_.bits())),
      faults_(launch_.faults),
      believed_(vehicle_.body().state()),
      track_{{now_, T_world_start}},
      flight_{.name = launch_.name} {
  for (int camera = 0; const DepthCamera& depth : scenario.uav_config.rig.depth_cameras) {
    depth_imagers_.emplace_back(camera++, depth.camera, scenario.sensors.depth, Random(seeds_.bits()));
  }
  if (scenario.detector == Scenario::Detector::kCnn) imager_.emplace(scenario.artifacts, seed, Random(seeds_.bits()));
}

UavConfig SimulatedUav::config_for(std::size_t index, const Pose& T_world_start, std::uint64_t seed) const {
  UavConfig config = scenario_.uav_config;
  config.id = static_cast<NodeId>(index + 1);
  config.seed = Random(seed, config.id).bits();
  config.T_world_start = T_world_start;
  config.gate = launch_.gate;
  return config;
}

void SimulatedUav::advance(const Surroundings& surroundings) {
  meter_.set_flight_time(airborne() ? std::optional(flight_.flight_s) : std::nullopt);
  const CpuScope simulator(&meter_, CpuStage::kSimulator);
  const bool was_powered = powered();
  track_.erase(track_.begin(), track_.end() - 1);
  for (const Time end = now_ + kEpoch; now_ < end;) {
    if (every(Uav::kControlPeriod)) {
      if (was_powered && powered()) control();
      if (!powered()) command_ = {};
    }
    if (every(kTruthPeriod)) record(surroundings.world);
    step_physics(surroundings, was_powered && powered());
  }
  if (was_powered && powered()) sense(surroundings);
}

bool SimulatedUav::powered() const {
  return now_ + kPowerOnBeforeLaunch >= time_at(launch_.launch_s) && !crashed() && !switched_off_;
}

bool SimulatedUav::down() const {
  if (airborne() || vehicle_.body().state().velocity.norm() > kRestingSpeedMps) return false;
  const bool never_approved = launch_.launch_s >= scenario_.duration_s ||
                              (withdrawn() && !approved_ && autonomy_.state() <= MissionState::kWaitingForApproval);
  return crashed() || switched_off_ || never_approved || flight_.flight_s >= scenario_.battery_s;
}

bool SimulatedUav::touched(const SimulatedUav& other) const {
  for (std::size_t i = 0; i < track_.size(); ++i) {
    const Vec3 offset = track_[i].T_world_body.translation() - other.track_[i].T_world_body.translation();
    if (offset.norm() < 2 * scenario_.vehicle.radius_m) return true;
  }
  return false;
}

MovingBox SimulatedUav::outline() const {
  // The widest upright box that fits its sphere's girth, from its feet to its LiDAR.
  const VehicleSettings& vehicle = scenario_.vehicle;
  const double half_m = vehicle.radius_m / std::numbers::sqrt2;
  const Box body(Vec3(-half_m, -half_m, -vehicle.rest_height_m), Vec3(half_m, half_m, vehicle.radius_m / 4));
  return {now_, body.translated(position()), vehicle_.body().state().velocity};
}

RunRecord::Flight SimulatedUav::finish(const Surroundings& surroundings) {
  switched_off_ = true;
  while (!airborne() && now_ <= last_moved_ + kRecordedAtRest) advance(surroundings);
  record(surroundings.world);
  using Outcome = RunRecord::Outcome;
  flight_.outcome = crashed() ? Outcome::kCrashed : airborne() ? Outcome::kFlying : Outcome::kLanded;
  flight_.crash_cause = vehicle_.crash_cause();
  if (crashed() && flight_.flight_s >= scenario_.battery_s) flight_.crash_cause += ", with a flat battery";
  flight_.onboard = autonomy_.record();
  if (recorder_) {
    record_beliefs(true);
    recorder_->close();
  }
  flight_.cpu = meter_.usage();
  return std::move(flight_);
}

void SimulatedUav::control() {
  if (const bool approved = now_ >= time_at(launch_.launch_s) && !withdrawn(); approved != approved_) {
    approved_ = approved;
    autonomy_.on_approval(approved);
  }
  BatteryReading battery{now_, std::max(scenario_.battery_s - flight_.flight_s, 0.0)};
  if (every(kBatteryPeriod) && faults_.pass(battery)) autonomy_.on_battery(battery);
  command_ = autonomy_.step(now_);
  if (flight_.flight_s >= scenario_.battery_s) command_ = {};
  believed_ = autonomy_.estimate();
  switched_off_ = !autonomy_.sensors_on();
  if (recorder_ && every(kTruthPeriod)) record_beliefs(every(kRecordedMapPeriod));
}

void SimulatedUav::record_beliefs(bool with_map) {
  recorder_->add_poses(now_, believed_.pose(), vehicle_.body().state().pose());
  if (with_map) recorder_->add_map(now_, autonomy_.record().occupied_centres);
}

void SimulatedUav::step_physics(const Surroundings& surroundings, bool powered) {
  const VehicleState& state = vehicle_.body().state();
  const bool asleep = !powered && !airborne() && !crashed() && now_ > last_moved_ + kRecordedAtRest;
  if (!asleep) vehicle_.advance(autopilot_.rotor_speeds(command_), surroundings.world);
  now_ += kPhysicsStep;
  track_.push_back({now_, state.pose()});
  if (state.velocity.norm() > kRestingSpeedMps) last_moved_ = now_;
  if (airborne()) {
    flight_.flight_s += kPhysicsStepS;
    flight_.distance_m += kPhysicsStepS * state.velocity.norm();
  }
  if (const auto cause = surroundings.hazards.strikes(state.position, scenario_.vehicle.radius_m, now_)) {
    crash(std::string(*cause), surroundings.world);
  }
  if (!powered) return;
  // A fault lies between the autopilot and the computer: the rate loop keeps its gyro.
  ImuSample sample = imu_.sample(now_, vehicle_.body());
  autopilot_.on_imu(sample, !airborne());
  sample.attitude = autopilot_.attitude();
  if (delivers(sample)) autonomy_.on_imu(sample);
}

void SimulatedUav::sense(const Surroundings& surroundings) {
  if (LidarScan scan = lidar_.sweep(surroundings, track_); delivers(scan)) autonomy_.on_scan(std::move(scan));
  if (!every(kCameraPeriod)) return;
  for (DepthImager& imager : depth_imagers_) {
    if (DepthImage image = imager.capture(surroundings, track_.back()); delivers(image))
      autonomy_.on_depth(std::move(image));
  }
  for (int index = 0; const Camera& camera : scenario_.uav_config.rig.colour_cameras) {
    if (imager_) {
      CameraImage image = imager_->capture(index++, camera, surroundings, track_);
      if (delivers(image)) autonomy_.on_image(std::move(image));
    } else {
      DetectionFrame frame = detector_.detect(index++, camera, surroundings, track_.back());
      if (faults_.pass(frame)) autonomy_.on_detections(std::move(frame));
    }
  }
}

void SimulatedUav::record(const World& world) {
  const bool has_flown = flight_.flight_s > 0;
  if (has_flown && (switched_off_ || crashed()) && now_ > last_moved_ + kRecordedAtRest) return;
  const VehicleState& state = vehicle_.body().state();
  RunRecord::Sample sample{
      .time = now_,
      .T_world_body = state.pose(),
      .speed_mps = state.velocity.norm(),
      .clearance_m = kMaxRecordedClearanceM,
      .drift_m = (believed_.position - state.position).norm(),
      .control_error_m = command_.armed ? (autonomy_.reference().position - believed_.position).norm() : 0,
      .airborne = airborne()};
  double moved_m = INFINITY;
  if (!flight_.truth.empty()) {
    moved_m = (state.position - flight_.truth.back().T_world_body.translation()).norm();
    sample.clearance_m = std::min(sample.clearance_m, flight_.truth.back().clearance_m + moved_m);
  }
  if (moved_m > 0) sample.clearance_m = world.clearance(state.position, sample.clearance_m);
  flight_.truth.push_back(sample);
  if (every(kEstimatePeriod)) flight_.estimate.push_back({now_, believed_.pose()});
}

}  // namespace myotis
