#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "myotis/comms/command.h"
#include "myotis/core/cpu_meter.h"
#include "myotis/core/image.h"
#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/core/team.h"
#include "myotis/mission/uav_config.h"
#include "myotis/mission/uav_record.h"
#include "myotis/uav/outlook.h"

namespace myotis {

class StartupCheck;
struct UavStages;

/// The whole autonomy of one vehicle: a function from sensor readings and radio packets to motor commands and radio
/// packets. It reads no clock, file or socket, and steps its stages in the caller's time, each with a fixed latency,
/// so that the same inputs give the same outputs. With readings that are unfit for flight, it refuses to take off.
class Uav {
 public:
  static constexpr Duration kControlPeriod = std::chrono::milliseconds(10);

  /// `meter`, if given, must outlive it.
  explicit Uav(const UavConfig& config, CpuMeter* meter = nullptr);
  ~Uav();

  /// Readings arrive in order of time for each sensor, a scan at its end.
  void on_imu(const ImuSample& sample);
  void on_scan(LidarScan scan);
  void on_depth(DepthImage image);
  /// Of the size that the rig gives for its camera; others are dropped.
  void on_image(CameraImage image);
  /// In place of on_image(), where a detector runs elsewhere.
  void on_detections(DetectionFrame frame);
  void on_battery(const BatteryReading& reading);
  /// The safety operator's switch. It can be turned off again until the take-off begins.
  void on_approval(bool approved);

  /// Call every kControlPeriod for as long as sensors_on().
  RateCommand step(Time now);

  /// The radio works from the first moment to the last, whether or not step() is called.
  void on_packet(Time now, std::span<const std::uint8_t> packet);
  /// The packet that it wants to send now, if any. Ask again for as long as the channel has room.
  std::optional<Packet> next_packet(Time now);

  /// For a planner on board: a command as the operator would give it, and what to choose one by.
  Acknowledgement command(const Command& command);
  Outlook outlook(Time now);

  MissionState state() const;
  /// False once it has landed for good and powered down all but the radio.
  bool sensors_on() const;
  /// As of the last step. It is in the world frame, like reference(), and so jumps when a loop is closed.
  VehicleState estimate() const;
  /// Where it should have been at the last step.
  Reference reference() const;
  /// At the end of a run, however the flight ended: closes what loops it still can.
  void conclude(Time now);
  /// Takes time in proportion to the map: for the end of a run.
  UavRecord record() const;

 private:
  CpuMeter* meter_;
  std::unique_ptr<UavStages> stages_;
  std::unique_ptr<StartupCheck> check_;
  /// Readings have arrived by then.
  Time next_step_;
};

}  // namespace myotis
