#pragma once

#include <memory>
#include <span>

#include "myotis/core/motion.h"
#include "myotis/core/rig.h"
#include "myotis/links/ros/ros_node.h"

namespace myotis {

/// Shows a UAV in RViz, in the frame "map". Nothing waits for a slow subscriber. Any thread may publish, but the
/// control thread should not: sending is done in the caller's time.
class RvizPublisher {
 public:
  /// Publishes the rig's mounts on /tf_static. In topics, whatever ROS forbids in `uav_name` becomes "_".
  RvizPublisher(const RosNode& node, const std::string& uav_name, const Rig& rig);
  ~RvizPublisher();

  /// /NAME/odometry, and "map" to "NAME/base_link" on /tf.
  void publish_state(const VehicleState& state);
  /// /NAME/path.
  void publish_path(Time now, std::span<const TimedPose> poses);
  /// /NAME/map: the centres of occupied cells.
  void publish_map(Time now, std::span<const Vec3f> points);
  /// False while nobody subscribes to the map, so that gathering it can be spared.
  bool map_wanted() const;

 private:
  struct Topics;
  std::unique_ptr<Topics> topics_;
};

}  // namespace myotis
