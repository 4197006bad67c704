#pragma once

#include <memory>

#include "myotis/links/mavlink/byte_link.h"
#include "myotis/links/ros/sensor_subscriber.h"
#include "myotis/onboard/fly_config.h"
#include "myotis/sensing/rig_check.h"

namespace myotis {

/// The vehicle's sensors and its autopilot.
class VehicleLinks {
 public:
  /// Throws InputError. `config` must outlive it.
  explicit VehicleLinks(const FlyConfig& config);

  /// Gives the autopilot's session what has arrived, and returns the IMU's new samples, in the body's frame and in SI
  /// units. With command_autopilot(), it serves one thread.
  std::vector<ImuSample> listen(Time now);
  void command_autopilot(Time now, const RateCommand& command);

  const std::unique_ptr<RosNode> node;
  const std::unique_ptr<SensorSubscriber> sensors;
  AutopilotSession autopilot;

 private:
  const FlyConfig& config_;
  std::unique_ptr<ByteLink> autopilot_link_;
};

/// False for a stamp that some other clock must have made. Such a reading is as good as none.
inline bool is_timely(Time stamp, Time now) {
  return stamp < now + kMostStampLead && stamp > now - std::chrono::seconds(2);
}

}  // namespace myotis
