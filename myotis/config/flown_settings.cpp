#include "myotis/config/flown_settings.h"

namespace myotis {

ReplaySettings replay_settings_of(const UavConfig& config) {
  const UavSettings& flown = config.settings;
  return {.localization = config.localization,
          .lidar = config.rig.lidar,
          .T_world_start = config.T_world_start,
          .scan_filter = flown.scan_filter,
          .odometry = flown.odometry,
          .dense_map = flown.dense_map,
          .sphere_map = flown.sphere_map};
}

}  // namespace myotis
