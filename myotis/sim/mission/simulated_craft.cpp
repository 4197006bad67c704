#include "myotis/sim/mission/simulated_craft.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr Duration kPowerOnBeforeLaunch = std::chrono::seconds(5);
constexpr Duration kEstimatePeriod = std::chrono::milliseconds(100);
constexpr Duration kRecordedAtRest = std::chrono::milliseconds(1500);
constexpr double kRestingSpeedMps = 1e-3;
constexpr double kMaxRecordedClearanceM = 20;

// Of the run's seed, and counted on by each UAV's index.
constexpr std::uint64_t kSensorStreams = 1000;
constexpr std::uint64_t kErrorStreams = 2000;
constexpr std::uint64_t kGustStreams = 3000;

RigErrors errors_of_craft(const Scenario& scenario, std::size_t index, std::uint64_t seed) {
  GivenErrors given = scenario.uavs[index].errors;
  given.insert(scenario.errors.begin(), scenario.errors.end());
  return draw_errors(scenario.conditions, given, Random(seed, kErrorStreams + index));
}

VehicleSettings with_true_mass(VehicleSettings vehicle, const RigErrors& errors) {
  vehicle.mass_kg *= 1 + errors.mass_share;
  return vehicle;
}

Pose told_start(Pose T_world_start, const RigErrors& errors) {
  T_world_start.linear() =
      level_pose(Vec3::Zero(), radians(errors.start_heading_deg)).linear() * T_world_start.linear();
  return T_world_start.pretranslate(errors.start_m);
}

UavConfig config_of_craft(const Scenario& scenario, std::size_t index, const Pose& T_world_start, std::uint64_t seed) {
  UavConfig config = scenario.uav_config;
  config.id = static_cast<NodeId>(index + 1);
  config.seed = Random(seed, config.id).bits();
  config.T_world_start = T_world_start;
  config.gate = scenario.uavs[index].gate;
  return config;
}

}  // namespace

SimulatedCraft::SimulatedCraft(const Scenario& scenario, std::size_t index, const Pose& T_world_start,
                               std::uint64_t seed)
    : scenario_(scenario),
      launch_(scenario.uavs[index]),
      errors_(errors_of_craft(scenario, index, seed)),
      true_vehicle_(with_true_mass(scenario.vehicle, errors_)),
      config_(config_of_craft(scenario, index, told_start(T_world_start, errors_), seed)),
      seeds_(seed, kSensorStreams + index),
      vehicle_(true_vehicle_, T_world_start),
      imu_(scenario.sensors, true_vehicle_, Random(seeds_.bits()), errors_),
      autopilot_(scenario.vehicle, Quat(config_.T_world_start.linear()), imu_.calibrate_gyro()),
      sensors_(scenario, index, errors_, seed, seeds_),
      faults_(launch_.faults),
      drive_(errors_, true_vehicle_),
      draught_(errors_.draught_mps, true_vehicle_, seed, Random(seed, kGustStreams + index)),
      stood_down_(launch_.launch_s >= scenario.duration_s || withdrawn()),
      track_{{now_, T_world_start}},
      flight_{.name = launch_.name, .errors = errors_} {}

std::optional<ImuSample> SimulatedCraft::step(const RateCommand& command, const Surroundings& surroundings,
                                              bool sensors_on) {
  return advance(autopilot_.rotor_speeds(drive_.delayed(command)), surroundings, sensors_on);
}

std::optional<ImuSample> SimulatedCraft::step(const RotorValues& throttles, const Surroundings& surroundings,
                                              bool sensors_on) {
  return advance(true_vehicle_.max_rotor_speed_radps * throttles.sqrt(), surroundings, sensors_on);
}

std::optional<ImuSample> SimulatedCraft::advance(const RotorValues& wanted_speeds, const Surroundings& surroundings,
                                                 bool sensors_on) {
  const bool asleep = !sensors_on && !airborne() && !crashed() && settled();
  if (!asleep) {
    const double used_share = battery_flat() ? 1 : flight_.flight_s / scenario_.battery_s;
    vehicle_.advance(drive_.rotor_speeds(wanted_speeds, used_share), surroundings.world,
                     draught_.next(position(), surroundings.world));
  }
  now_ += kPhysicsStep;
  track_.push_back({now_, state().pose()});
  const double speed_mps = state().velocity.norm();
  if (speed_mps > kRestingSpeedMps) last_moved_ = now_;
  if (airborne()) {
    flight_.flight_s += kPhysicsStepS;
    flight_.distance_m += kPhysicsStepS * speed_mps;
  }
  if (const auto cause = surroundings.hazards.strikes(position(), scenario_.vehicle.radius_m, now_)) {
    crash(std::string(*cause), surroundings.world);
  }
  if (!sensors_on) return std::nullopt;
  // A fault lies between the autopilot and the computer: the rate loop keeps its gyro.
  ImuSample sample = imu_.sample(now_, vehicle_.body());
  autopilot_.on_imu(sample, !airborne());
  sample.attitude = autopilot_.attitude();
  felt_ = sample;
  return faults_.pass(sample) ? std::optional(sample) : std::nullopt;
}

void SimulatedCraft::record(const World& world, const Pose& T_world_believed, double control_error_m) {
  const bool has_flown = flight_.flight_s > 0;
  if (has_flown && (switched_off_ || crashed()) && settled()) return;
  RunRecord::Sample sample{.time = now_,
                           .T_world_body = state().pose(),
                           .speed_mps = state().velocity.norm(),
                           .clearance_m = kMaxRecordedClearanceM,
                           .drift_m = (T_world_believed.translation() - position()).norm(),
                           .control_error_m = control_error_m,
                           .airborne = airborne()};
  double moved_m = INFINITY;
  if (!flight_.truth.empty()) {
    moved_m = (position() - flight_.truth.back().T_world_body.translation()).norm();
    sample.clearance_m = std::min(sample.clearance_m, flight_.truth.back().clearance_m + moved_m);
  }
  if (moved_m > 0) sample.clearance_m = world.clearance(position(), sample.clearance_m);
  flight_.truth.push_back(sample);
  if (every(kEstimatePeriod)) flight_.estimate.push_back({now_, T_world_believed});
}

std::optional<BatteryReading> SimulatedCraft::read_battery() const {
  BatteryReading reading{now_,
                         (1 + errors_.battery_gauge_share) * std::max(scenario_.battery_s - flight_.flight_s, 0.0)};
  return faults_.pass(reading) ? std::optional(reading) : std::nullopt;
}

bool SimulatedCraft::powered() const {
  return now_ + kPowerOnBeforeLaunch >= launch_time_ && !crashed() && !switched_off_;
}

void SimulatedCraft::launch_early() {
  if (withdrawn() || launch_time_ <= now_ + kPowerOnBeforeLaunch) return;
  launch_time_ = now_ + kPowerOnBeforeLaunch;
  stood_down_ = false;
}

bool SimulatedCraft::down() const {
  if (airborne() || state().velocity.norm() > kRestingSpeedMps) return false;
  return crashed() || switched_off_ || stood_down_ || battery_flat();
}

bool SimulatedCraft::settled() const { return now_ > last_moved_ + kRecordedAtRest; }

bool SimulatedCraft::touched(const SimulatedCraft& other) const {
  for (std::size_t i = 0; i < track_.size(); ++i) {
    const Vec3 offset = track_[i].T_world_body.translation() - other.track_[i].T_world_body.translation();
    if (offset.norm() < 2 * scenario_.vehicle.radius_m) return true;
  }
  return false;
}

MovingBox SimulatedCraft::outline() const {
  // The widest upright box that fits its sphere's girth, from its feet to its LiDAR.
  const VehicleSettings& vehicle = scenario_.vehicle;
  const double half_m = vehicle.radius_m / std::numbers::sqrt2;
  const Box body(Vec3(-half_m, -half_m, -vehicle.rest_height_m), Vec3(half_m, half_m, vehicle.radius_m / 4));
  return {now_, body.translated(position()), state().velocity};
}

RunRecord::Flight SimulatedCraft::take_flight() {
  using Outcome = RunRecord::Outcome;
  flight_.outcome = crashed() ? Outcome::kCrashed : airborne() ? Outcome::kFlying : Outcome::kLanded;
  flight_.crash_cause = vehicle_.crash_cause();
  if (crashed() && battery_flat()) flight_.crash_cause += ", with a flat battery";
  return std::move(flight_);
}

}  // namespace myotis
