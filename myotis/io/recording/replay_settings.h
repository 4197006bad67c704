#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/core/rig.h"
#include "myotis/localization/localization_method.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/mapping/map_settings.h"
#include "myotis/sensing/scan_filter.h"
#include "myotis/slam/slam_settings.h"

namespace myotis {

struct ReplaySettings {
  /// Without one: inertial if there is an IMU that fits the scans.
  std::optional<LocalizationMethod> localization;
  /// Its rays matter only with `scan_filter.drop_strays`, which also lets fog be noticed.
  Lidar lidar{.max_range_m = 150};
  /// From a scan's start to its end; 0 ends it at its last point.
  double sweep_s = 0;
  /// Where the body rests for the first second. To give it is to vouch for the IMU's units, clock and transform.
  std::optional<Pose> T_world_start;
  ScanFilterSettings scan_filter{.drop_strays = false};
  OdometrySettings odometry;
  SlamSettings slam;
  DenseMapSettings dense_map;
  SphereMapSettings sphere_map;
};

/// `defaults`, changed by the YAML `text` and then by `overrides` of the form KEY=VALUE. Throws InputError, naming
/// `file`.
ReplaySettings read_replay_settings(ReplaySettings defaults, const std::string& text,
                                    const std::vector<std::string>& overrides, const std::string& file);
std::string replay_settings_text(ReplaySettings settings);

}  // namespace myotis
