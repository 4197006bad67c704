#pragma once

#include "myotis/links/ros/sensor_publisher.h"
#include "myotis/sim/mission/arena.h"
#include "myotis/uav/mailbox.h"

namespace myotis {

/// Renders one craft's sensors and publishes them. The physics thread, one for ranges and one for colour each have
/// their calls, so that none waits for a slower one. Rendering that falls behind skips frames.
class SensorDrivers {
 public:
  /// All must outlive it.
  SensorDrivers(const Scenario& scenario, const Arena& arena, SimulatedCraft& craft, const RosNode& node);

  void publish(const ImuSample& sample) { publisher_.publish(sample); }
  /// Notes the epoch that has just ended, and `movers` as they were when it began.
  void expose(const std::vector<MovingBox>& movers);

  void render_ranges();
  void render_colour();

 private:
  struct Exposure {
    std::vector<TimedPose> track;
    std::vector<MovingBox> movers;
    bool with_cameras = false;
  };

  Surroundings surroundings_in(const Exposure& exposure) const;

  const Arena& arena_;
  SimulatedCraft& craft_;
  SensorPublisher publisher_;
  Mailbox<Exposure> for_ranges_{32};
  Mailbox<Exposure> for_colour_{32};
};

}  // namespace myotis
