#pragma once

#include <string_view>
#include <vector>

#include "myotis/core/rig.h"
#include "myotis/io/recording/ros/tf_tree.h"

// The names of a UAV's parts and TF frames, the same in recordings and on the wire.
namespace myotis {

inline constexpr const char* kWorldFrame = "map";

inline std::string depth_camera_name(int index) { return "depth" + std::to_string(index); }
inline std::string colour_camera_name(int index) { return "camera" + std::to_string(index); }
/// "uav1/lidar".
inline std::string frame_name(const std::string& uav, const std::string& part) { return uav + "/" + part; }

/// From the UAV's base_link to each sensor.
inline std::vector<FrameTransform> sensor_mounts(const std::string& uav, const Rig& rig) {
  const std::string body = frame_name(uav, "base_link");
  std::vector<FrameTransform> mounts{{body, frame_name(uav, "imu")},
                                     {body, frame_name(uav, "lidar"), rig.lidar.T_body_lidar}};
  for (int index = 0; const DepthCamera& depth : rig.depth_cameras) {
    mounts.push_back({body, frame_name(uav, depth_camera_name(index++) + "_optical"), depth.camera.T_body_camera});
  }
  for (int index = 0; const Camera& camera : rig.colour_cameras) {
    mounts.push_back({body, frame_name(uav, colour_camera_name(index++) + "_optical"), camera.T_body_camera});
  }
  return mounts;
}

}  // namespace myotis
