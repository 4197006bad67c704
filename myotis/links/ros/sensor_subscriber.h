#pragma once

#include <memory>
#include <optional>

#include "myotis/core/camera.h"
#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/links/ros/ros_node.h"
#include "myotis/links/ros/sensor_topics.h"

namespace myotis {

/// For the pre-flight check.
struct RosTopicStatus {
  std::string topic;
  /// Publishers found, of the right type.
  int publishers = 0;
  /// Messages taken, the unusable ones included.
  std::size_t messages = 0;
  /// Why the last one could not be used; empty if it could.
  std::string problem;
};

/// The vehicle's side of its ROS 2 sensors. Messages wait undecoded, the oldest giving way to the newest: 200 of the
/// IMU, 2 scans, 4 lists of boxes and 1 image a camera. The take functions never block or throw, and decode in the
/// caller's thread; any thread may call any function. Times are the messages' stamps on the mission's clock, unchecked.
class SensorSubscriber {
 public:
  /// Throws InputError ("cause; cure") for a name that is no ROS topic.
  SensorSubscriber(const RosNode& node, const SensorTopics& topics);
  ~SensorSubscriber();

  /// The oldest that waits. Its points' times are worked out as for a recording; `sweep_s` is as in scan_of().
  std::optional<LidarScan> take_scan(double sweep_s = 0);
  /// In the IMU's own frame and units. The attitude is the identity if the message has none.
  std::vector<ImuSample> take_imu();
  /// From 16UC1 (mm) or 32FC1 (m) of any size, resampled to what `wanted` would see. If the camera has an `info` topic,
  /// images are dropped until it has spoken; without one, they are taken to have the field of view of `wanted`.
  std::optional<DepthImage> take_depth(int camera, const Camera& wanted);
  /// From rgb8, bgr8, rgba8, bgra8, mono8 or YUV 4:2:2, at the size that it came in.
  std::optional<CameraImage> take_image(int camera);
  /// Boxes whose best class_id is no artifact's name are left out.
  std::optional<DetectionFrame> take_detections(int camera);
  /// From the newest CameraInfo so far: all of a Camera but its pose.
  std::optional<Camera> colour_camera(int camera);

  /// Of each topic in use.
  std::vector<RosTopicStatus> status() const;

 private:
  struct Topics;
  std::unique_ptr<Topics> topics_;
};

}  // namespace myotis
