#pragma once

#include <vector>

#include "myotis/io/recording/flight_recorder.h"
#include "myotis/io/run_record.h"
#include "myotis/sim/camera/colour_imager.h"
#include "myotis/sim/sensors/depth_imager.h"
#include "myotis/sim/sensors/modelled_detector.h"
#include "myotis/sim/sensors/noisy_imu.h"
#include "myotis/sim/sensors/sensor_faults.h"
#include "myotis/sim/sensors/sweeping_lidar.h"
#include "myotis/sim/vehicle/autopilot.h"
#include "myotis/sim/vehicle/vehicle.h"
#include "myotis/uav/uav.h"

namespace myotis {

/// UAVs advance on their own for this long, which is also one sweep of the LiDAR, and then learn of each other.
inline constexpr Duration kEpoch = std::chrono::milliseconds(100);

/// The autonomy wired to a simulated vehicle and sensors, and the record of its flight.
class SimulatedUav {
 public:
  /// `scenario` must outlive it.
  SimulatedUav(const Scenario& scenario, std::size_t index, const Pose& T_world_start, std::uint64_t seed);

  /// Call before the first advance(). The file is complete after finish().
  void record_to(const std::filesystem::path& file) { recorder_.emplace(file, launch_.name, autonomy_config_); }

  /// Moves on by kEpoch. It changes nothing but itself, so UAVs can do this side by side.
  void advance(const Surroundings& surroundings);
  void crash(std::string cause, const World& world) { vehicle_.crash(std::move(cause), world); }

  /// Whether its sensors and its autonomy run: from shortly before its launch until it is down.
  bool powered() const;
  /// At rest, and never to fly again.
  bool down() const;
  bool airborne() const { return vehicle_.phase() == Vehicle::Phase::kAirborne; }
  bool crashed() const { return vehicle_.phase() == Vehicle::Phase::kCrashed; }
  const Vec3& position() const { return vehicle_.body().state().position; }
  /// The true poses of the last epoch, at every physics step, both ends included.
  const std::vector<TimedPose>& track() const { return track_; }
  /// Whether their spheres met during the last epoch.
  bool touched(const SimulatedUav& other) const;
  /// As others' sensors see it.
  MovingBox outline() const;
  Uav& autonomy() { return autonomy_; }
  const RunRecord::Flight& flight() const { return flight_; }

  /// Lets a UAV that is not in the air come to rest, and hands over the record.
  RunRecord::Flight finish(const Surroundings& surroundings);

 private:
  UavConfig config_for(std::size_t index, const Pose& T_world_start, std::uint64_t seed) const;
  void control();
  void step_physics(const Surroundings& surroundings, bool powered);
  void sense(const Surroundings& surroundings);
  /// Whether `reading` gets through to the autonomy. If so, it is recorded as it does.
  template <class Reading>
  bool delivers(Reading& reading) {
    if (!faults_.pass(reading)) return false;
    if (recorder_) recorder_->add(reading);
    return true;
  }
  void record_beliefs(bool with_map);
  void record(const World& world);
  bool every(Duration period) const { return now_.time_since_epoch() % period == Duration::zero(); }
  bool withdrawn() const { return launch_.withdraw_s && now_ >= time_at(*launch_.withdraw_s); }

  const Scenario& scenario_;
  const Scenario::Launch& launch_;
  ThreadCpuMeter meter_;
  UavConfig autonomy_config_;
  Uav autonomy_;
  /// Seeds the sensors.
  Random seeds_;
  Vehicle vehicle_;
  NoisyImu imu_;
  Autopilot autopilot_;
  SweepingLidar lidar_;
  std::vector<DepthImager> depth_imagers_;
  ModelledDetector detector_;
  /// If there is one, its images take the place of the modelled boxes.
  std::optional<ColourImager> imager_;
  SensorFaults faults_;
  std::optional<FlightRecorder> recorder_;

  Time now_;
  Time last_moved_;
  bool approved_ = false;
  bool switched_off_ = false;
  RateCommand command_;
  /// Its start, until the autonomy first runs.
  VehicleState believed_;
  std::vector<TimedPose> track_;
  RunRecord::Flight flight_;
};

}  // namespace myotis
