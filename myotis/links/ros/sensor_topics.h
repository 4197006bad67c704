#pragma once

#include <string>
#include <vector>

namespace myotis {

/// Absolute ROS names, such as "/uav1/points". An empty name is a topic that is not used.
struct SensorTopics {
  struct CameraTopics {
    /// sensor_msgs/Image.
    std::string image;
    /// sensor_msgs/CameraInfo.
    std::string info;
    /// vision_msgs/Detection2DArray from a detector outside, for a colour camera.
    std::string detections;
  };

  /// sensor_msgs/PointCloud2.
  std::string points;
  /// sensor_msgs/Imu.
  std::string imu;
  /// In the order of Rig::depth_cameras and Rig::colour_cameras.
  std::vector<CameraTopics> depth_cameras;
  std::vector<CameraTopics> colour_cameras;
};

}  // namespace myotis
