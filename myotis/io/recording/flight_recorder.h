#pragma once

#include <span>

#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/io/recording/bag/mcap_writer.h"
#include "myotis/io/recording/replay_settings.h"

namespace myotis {

/// Writes what one UAV sensed and believed as ROS 2 topics under /NAME, with the settings that replay it as it flew.
class FlightRecorder {
 public:
  FlightRecorder(const std::filesystem::path& file, std::string name, Rig rig, ReplaySettings settings)
      : name_(std::move(name)), rig_(std::move(rig)), settings_(std::move(settings)), writer_(file) {}

  void add(const ImuSample& sample);
  void add(const LidarScan& scan);
  void add(const DepthImage& image);
  void add(const CameraImage& image);
  /// The estimate also goes to TF.
  void add_poses(Time time, const Pose& estimate, const std::optional<Pose>& truth);
  /// A line of the UAV's log.
  void add_event(Time time, std::string_view text);
  void add_map(Time time, std::span<const Vec3f> occupied_centres);
  void close() { writer_.close(); }

 private:
  std::string frame(std::string_view part) const { return name_ + "/" + std::string(part); }
  void write(std::string_view topic, std::string type, Time time, std::string_view cdr);
  void write_image(const std::string& part, const Camera& camera, Time time, std::string_view encoding,
                   std::span<const std::byte> pixels);
  void describe_rig(const LidarScan& first_scan);

  std::string name_;
  Rig rig_;
  ReplaySettings settings_;
  McapWriter writer_;
  bool rig_described_ = false;
};

}  // namespace myotis
