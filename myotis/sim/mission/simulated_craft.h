#pragma once

#include <vector>

#include "myotis/report/run_record.h"
#include "myotis/sim/mission/sensor_suite.h"
#include "myotis/sim/sensors/noisy_imu.h"
#include "myotis/sim/vehicle/autopilot.h"
#include "myotis/sim/vehicle/draught.h"
#include "myotis/sim/vehicle/drive.h"
#include "myotis/sim/vehicle/vehicle.h"

namespace myotis {

/// UAVs advance on their own for this long, which is also one sweep of the LiDAR, and then learn of each other.
inline constexpr Duration kEpoch = std::chrono::milliseconds(100);
inline constexpr Duration kTruthPeriod = std::chrono::milliseconds(50);

/// A UAV's hardware, whoever flies it: vehicle, rate loop, sensors and battery, and the true record of its flight.
class SimulatedCraft {
 public:
  /// `scenario` must outlive it.
  SimulatedCraft(const Scenario& scenario, std::size_t index, const Pose& T_world_start, std::uint64_t seed);

  /// What its autonomy is told.
  const UavConfig& config() const { return config_; }
  /// What it is not told.
  const RigErrors& errors() const { return errors_; }
  const Scenario::Launch& launch() const { return launch_; }

  /// Starts a new track().
  void begin_epoch() { track_.erase(track_.begin(), track_.end() - 1); }
  /// Moves on by kPhysicsStep. Gives the IMU's sample, if the sensors are on and no fault loses it.
  std::optional<ImuSample> step(const RateCommand& command, const Surroundings& surroundings, bool sensors_on);
  /// The same under a firmware, which has its own rate loop, and sets each rotor's throttle within 0..1.
  std::optional<ImuSample> step(const RotorValues& throttles, const Surroundings& surroundings, bool sensors_on);
  /// The IMU's last sample as the autopilot has it, whatever the faults.
  const ImuSample& felt() const { return felt_; }
  /// One more sample before the first step, for a firmware that boots.
  ImuSample feel_at_rest() { return imu_.sample(now_, vehicle_.body()); }
  /// Notes the truth, and beside it what the autonomy believes. Call every kTruthPeriod.
  void record(const World& world, const Pose& T_world_believed, double control_error_m);
  void crash(std::string cause, const World& world) { vehicle_.crash(std::move(cause), world); }
  /// Powers down all but the radio, for good.
  void switch_off() { switched_off_ = true; }
  /// Says that it will never take off.
  void stand_down() { stood_down_ = true; }

  SensorSuite& sensors() { return sensors_; }
  /// Nothing if a fault loses the reading.
  std::optional<BatteryReading> read_battery() const;
  bool battery_flat() const { return flight_.flight_s >= scenario_.battery_s; }
  /// Has it switched on now, and approved when it has had its time to start, unless that happens sooner anyway.
  void launch_early();
  /// The safety operator's switch.
  bool approved() const { return now_ >= launch_time_ && !withdrawn(); }
  bool withdrawn() const { return launch_.withdraw_s && now_ >= time_at(*launch_.withdraw_s); }

  Time now() const { return now_; }
  bool every(Duration period) const { return now_.time_since_epoch() % period == Duration::zero(); }
  /// Whether its sensors and its autonomy run: from shortly before its launch until it is down.
  bool powered() const;
  /// At rest, and never to fly again.
  bool down() const;
  /// Whether it has been at rest for as long as a record must show.
  bool settled() const;
  bool airborne() const { return vehicle_.phase() == Vehicle::Phase::kAirborne; }
  bool crashed() const { return vehicle_.phase() == Vehicle::Phase::kCrashed; }
  const VehicleState& state() const { return vehicle_.body().state(); }
  const Vec3& position() const { return state().position; }
  /// The true poses of the last epoch, at every physics step, both ends included.
  const std::vector<TimedPose>& track() const { return track_; }
  /// Whether their spheres met during the last epoch.
  bool touched(const SimulatedCraft& other) const;
  /// As others' sensors see it.
  MovingBox outline() const;

  const RunRecord::Flight& flight() const { return flight_; }
  /// Hands over the record, with its outcome.
  RunRecord::Flight take_flight();

 private:
  std::optional<ImuSample> advance(const RotorValues& wanted_speeds, const Surroundings& surroundings, bool sensors_on);

  const Scenario& scenario_;
  const Scenario::Launch& launch_;
  Time launch_time_ = time_at(launch_.launch_s);
  RigErrors errors_;
  /// As it truly is.
  VehicleSettings true_vehicle_;
  UavConfig config_;
  /// Seeds the sensors.
  Random seeds_;
  Vehicle vehicle_;
  NoisyImu imu_;
  Autopilot autopilot_;
  SensorSuite sensors_;
  SensorFaults faults_;
  Drive drive_;
  Draught draught_;

  Time now_;
  ImuSample felt_;
  Time last_moved_;
  bool switched_off_ = false;
  bool stood_down_;
  std::vector<TimedPose> track_;
  RunRecord::Flight flight_;
};

}  // namespace myotis
