#pragma once

#include <memory>

#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"
#include "myotis/links/ros/ros_node.h"
#include "myotis/links/ros/sensor_topics.h"

namespace myotis {

/// Plays the ROS 2 drivers of one UAV's sensors, for the simulator. A reading whose topic is not named is dropped.
/// Nothing waits for a slow subscriber. Any thread may publish.
class SensorPublisher {
 public:
  /// Frames are named as in a recording: "NAME/lidar". `topics` has an entry for each of the rig's cameras, or fewer.
  SensorPublisher(const RosNode& node, const SensorTopics& topics, const Rig& rig, const std::string& uav_name);
  ~SensorPublisher();

  void publish(const LidarScan& scan);
  void publish(const ImuSample& sample);
  /// Each of these three also publishes its camera's CameraInfo.
  void publish(const DepthImage& image);
  void publish(const CameraImage& image);
  void publish(const DetectionFrame& frame);

 private:
  struct Topics;
  std::unique_ptr<Topics> topics_;
};

}  // namespace myotis
