#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "myotis/core/time.h"
#include "myotis/io/geometry/point_cloud.h"
#include "myotis/io/recording/warnings.h"

// Readings as they were logged: in any order, in any unit and on any clock.
namespace myotis {

struct LoggedCloud {
  Time stamp;
  /// When the recorder received it; the stamp if that is not known.
  Time log_time;
  PointCloud cloud;
};

struct LoggedImu {
  Time stamp;
  Time log_time;
  Vec3 angular_velocity = Vec3::Zero();
  Vec3 acceleration = Vec3::Zero();
  std::optional<Quat> attitude;
};

/// Gives the next value at each call, and nothing at the end.
template <class Value>
using Stream = std::function<std::optional<Value>()>;

/// One sensor's readings. A recording can be read many times over, and at several places at once.
template <class Value>
struct Track {
  /// Its topic or file.
  std::string name;
  std::size_t count = 0;
  /// Starts a stream at the first reading.
  std::function<Stream<Value>()> open;
};

struct Recording {
  Track<LoggedCloud> clouds;
  std::optional<Track<LoggedImu>> imu;
  /// The LiDAR's own attitude, on its clock: only the `stamp` and the `attitude` are set.
  std::optional<Track<LoggedImu>> attitude;
  /// From TF.
  std::optional<Pose> T_imu_lidar;
  /// The ReplaySettings that our own recordings carry, as YAML.
  std::string settings;
};

/// Empty names are found unasked.
struct TopicChoice {
  std::string lidar;
  /// "none" for none.
  std::string imu;
};

/// Opens a bag of any kind, a capture of packets, or a folder of scans. Throws InputError. `warnings` must outlive the
/// recording.
Recording open_recording(const std::filesystem::path& path, const TopicChoice& topics, Warnings& warnings);

}  // namespace myotis
