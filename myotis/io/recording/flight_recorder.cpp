#include "myotis/io/recording/flight_recorder.h"

#include <fmt/format.h>

#include <utility>

#include "myotis/io/recording/bag_recording.h"
#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/recording/ros/frame_names.h"

namespace myotis {

void FlightRecorder::write(std::string_view topic, std::string type, Time time, std::string_view cdr) {
  writer_.write({"/" + frame(topic), std::move(type)}, time, cdr);
}

void FlightRecorder::describe_rig(const LidarScan& first_scan) {
  writer_.write({"/tf_static", "tf2_msgs/TFMessage", true}, first_scan.start,
                encode_transforms(first_scan.start, sensor_mounts(name_, rig_)));

  settings_.sweep_s = seconds(first_scan.end - first_scan.start);
  writer_.write({std::string(kSettingsTopic), "std_msgs/String", true}, first_scan.start,
                encode_string(replay_settings_text(settings_)));
}

void FlightRecorder::add(const ImuSample& sample) {
  write("imu", "sensor_msgs/Imu", sample.time, encode_imu(sample, frame("imu")));
}

void FlightRecorder::add(const LidarScan& scan) {
  if (!std::exchange(rig_described_, true)) describe_rig(scan);
  write("points", "sensor_msgs/PointCloud2", scan.end, encode_scan(scan, frame("lidar")));
}

void FlightRecorder::write_image(const std::string& part, const Camera& camera, Time time, std::string_view encoding,
                                 std::span<const std::byte> pixels) {
  const std::string optical = frame(part + "_optical");
  write(part + "/camera_info", "sensor_msgs/CameraInfo", time, encode_camera_info(time, optical, camera));
  write(part + "/image", "sensor_msgs/Image", time, encode_image(time, optical, camera, encoding, pixels));
}

void FlightRecorder::add(const DepthImage& image) {
  write_image(depth_camera_name(image.camera), rig_.depth_cameras[image.camera].camera, image.time, "32FC1",
              std::as_bytes(std::span(image.depth_m)));
}

void FlightRecorder::add(const CameraImage& image) {
  write_image(colour_camera_name(image.camera), rig_.colour_cameras[image.camera], image.time, "rgb8",
              std::as_bytes(std::span(image.pixels.bytes)));
}

void FlightRecorder::add_poses(Time time, const Pose& estimate, const std::optional<Pose>& truth) {
  writer_.write({"/tf", "tf2_msgs/TFMessage"}, time,
                encode_transforms(time, {{kWorldFrame, frame("base_link"), estimate}}));
  write("pose", "geometry_msgs/PoseStamped", time, encode_pose(time, kWorldFrame, estimate));
  if (truth) write("true_pose", "geometry_msgs/PoseStamped", time, encode_pose(time, kWorldFrame, *truth));
}

void FlightRecorder::add_event(Time time, std::string_view text) {
  write("events", "std_msgs/String", time, encode_string(text));
}

void FlightRecorder::add_map(Time time, std::span<const Vec3f> occupied_centres) {
  write("map", "sensor_msgs/PointCloud2", time, encode_points(time, kWorldFrame, occupied_centres));
}

}  // namespace myotis
