#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/io/g2o_file.h"
#include "myotis/localization/localization_method.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/mapping/map_record.h"
#include "myotis/slam/slam_record.h"

namespace myotis {

/// All that a replay leaves behind; its folder is written from this alone.
struct ReplayRecord {
  struct Scan {
    /// Of the scan's end; its stamp, if its points have no times.
    Time time;
    /// By the odometry.
    Pose T_world_lidar = Pose::Identity();
    /// Of CPU time. Localization includes the filter.
    float localization_ms = 0;
    float mapping_ms = 0;
    float slam_ms = 0;
    int inliers = 0;
    /// The scan left some direction of travel open.
    bool degenerate = false;
    /// The pose cannot be trusted.
    bool lost = false;
    SensorDoubt doubt = SensorDoubt::kNone;
  };

  /// Against a true trajectory, after the rigid motion that fits best.
  struct Error {
    double rms_m = 0;
    double max_m = 0;
    /// For each scan, in the estimate's frame; NaN where the truth has no pose.
    std::vector<Vec3> true_positions;
  };

  /// In a merge, from 1.
  NodeId number = 1;
  /// The recording's name without its folder.
  std::string title;
  std::string lidar_source;
  /// Of the IMU or the attitude; empty if neither was used.
  std::string motion_source;
  LocalizationMethod localization = LocalizationMethod::kLidar;
  /// Never empty.
  std::vector<Scan> scans;
  std::size_t scans_logged = 0;
  std::size_t dust_points = 0;
  std::size_t keyframes = 0;
  /// Of inertial localization: the last fix, with its clock offset between the stamps as they were logged.
  std::optional<OdometryFix> calibration;
  /// Its path is the LiDAR's, with a pose for each of `scans`.
  SlamRecord slam;
  /// Empty where a MergeRecord has it.
  NumberedGraph graph;
  /// In a merge: whether it overlaps the first recording, or others that do. Otherwise it keeps a frame of its own.
  bool is_joined = true;
  /// With loops closed.
  MapRecord map;
  /// Of the odometry, and of the corrected path.
  std::optional<Error> error;
  std::optional<Error> corrected_error;
  std::vector<std::string> warnings;

  double elapsed_s(const Scan& scan) const { return seconds(scan.time - scans.front().time); }
  std::vector<TimedPose> estimate() const;
  double distance_m() const;
  double mean_ms(float Scan::*part) const;
  /// The first and last index of each run of `chosen` scans.
  using Stretches = std::vector<std::pair<std::size_t, std::size_t>>;
  Stretches stretches(const std::function<bool(const Scan&)>& chosen) const;
  std::string_view localization_name() const {
    return localization == LocalizationMethod::kLidar ? "lidar" : "inertial";
  }
};

/// Several recordings of one site.
struct MergeRecord {
  std::vector<ReplayRecord> recordings;
  NumberedGraph graph;
};

}  // namespace myotis
