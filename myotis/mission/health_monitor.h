#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/core/readings.h"
#include "myotis/mission/event_log.h"
#include "myotis/mission/uav_config.h"

namespace myotis {

struct Health {
  /// Every sensor has been heard, and none has failed.
  bool ready = false;
  /// UavFault bits.
  std::uint16_t faults = 0;
  Duration lidar_silence{};
  /// Of battery and of mission, whichever ends first. It counts down from the last good reading.
  double time_left_s = 0;
  /// The same, if the gauge errs as much as it may.
  double sure_time_s = 0;
  /// How long the odometry has been unable to vouch for its pose.
  Duration lost_for{};

  bool has(std::uint16_t any_of) const { return (faults & any_of) != 0; }
};

/// Knows when each sensor last gave a usable reading. One that gives NaNs is as good as silent.
class HealthMonitor {
 public:
  HealthMonitor(const UavConfig& config, EventLog& log);

  /// `lost` as in LocalizedScan.
  void heard_lidar(Time now, bool lost);
  void heard_imu(Time now) { heard(kImuFault, 0, now); }
  /// These say whether the reading is usable.
  bool check(const DepthImage& image, Time now);
  bool check(const DetectionFrame& frame, Time now);
  bool check(const BatteryReading& reading, Time now);

  /// Logs the sensors that have failed or recovered.
  void update(Time now);

  Health health(Time now) const;

 private:
  struct Sensor {
    UavFault fault;
    int index;
    std::string name;
    Duration patience;
    std::optional<Time> last_heard;
    bool failed = false;
  };

  /// False for a sensor that the rig does not have.
  bool heard(UavFault fault, int index, Time now);

  EventLog& log_;
  Time mission_end_;
  double gauge_error_;
  std::optional<Time> lost_since_;
  std::vector<Sensor> sensors_;
  std::optional<Time> first_update_;
  std::uint16_t faults_ = 0;
  Duration lidar_silence_{};
  BatteryReading battery_;
};

}  // namespace myotis
