#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/localization/localization_method.h"
#include "myotis/mapping/map_record.h"

namespace myotis {

/// All that a replay leaves behind; its folder is written from this alone.
struct ReplayRecord {
  struct Scan {
    /// Of the scan's end.
    Time time;
    Pose T_world_lidar = Pose::Identity();
    /// Of CPU time. Localization includes the filter.
    float localization_ms = 0;
    float mapping_ms = 0;
    int inliers = 0;
    /// The scan left some direction of travel open.
    bool degenerate = false;
  };

  /// Against a true trajectory, after the rigid motion that fits best.
  struct Error {
    double rms_m = 0;
    double max_m = 0;
    /// For each scan, in the estimate's frame; NaN where the truth has no pose.
    std::vector<Vec3> true_positions;
  };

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
  MapRecord map;
  std::optional<Error> error;
  std::vector<std::string> warnings;

  double elapsed_s(const Scan& scan) const { return seconds(scan.time - scans.front().time); }
  double distance_m() const;
  double mean_ms(float Scan::*part) const;
  /// The first and last index of each run of degenerate scans.
  std::vector<std::pair<std::size_t, std::size_t>> degenerate_stretches() const;
  std::string_view localization_name() const {
    return localization == LocalizationMethod::kLidar ? "lidar" : "inertial";
  }
};

}  // namespace myotis
