#pragma once

#include <span>
#include <string>

#include "myotis/core/camera.h"
#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/io/recording/ros/tf_tree.h"

// ROS 2 messages as little-endian CDR.
namespace myotis {

/// PointCloud2 with x, y, z, intensity and time: seconds from the stamp, which is the scan's start.
std::string encode_scan(const LidarScan& scan, std::string_view frame);
/// PointCloud2 with x, y and z.
std::string encode_points(Time time, std::string_view frame, std::span<const Vec3f> points);
std::string encode_imu(const ImuSample& sample, std::string_view frame);
std::string encode_pose(Time time, std::string_view frame, const Pose& pose);
std::string encode_odometry(const VehicleState& state, std::string_view frame, std::string_view body_frame);
/// The poses' own times stamp them.
std::string encode_path(Time time, std::string_view frame, std::span<const TimedPose> poses);
std::string encode_transforms(Time time, const std::vector<FrameTransform>& transforms);
/// `encoding` is ROS's name for the kind of pixel, such as "rgb8".
std::string encode_image(Time time, std::string_view frame, const Camera& camera, std::string_view encoding,
                         std::span<const std::byte> pixels);
std::string encode_camera_info(Time time, std::string_view frame, const Camera& camera);
/// Detection2DArray, with the artifacts' names for class ids.
std::string encode_detections(const DetectionFrame& boxes, std::string_view frame);
std::string encode_string(std::string_view text);

}  // namespace myotis
