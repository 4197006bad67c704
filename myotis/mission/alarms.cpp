#include "myotis/mission/alarms.h"

namespace myotis {

Alarms alarms_in(const Situation& situation) {
  constexpr Duration kLidarPatience = std::chrono::milliseconds(1500);
  constexpr double kFindSpotS = 12;
  const Health& health = situation.health;
  const MissionSettings& settings = situation.config.settings.mission;
  const double descent_s = situation.platform.landing_time_s(situation.world, situation.position());
  const double home_s = situation.home.time_s * settings.return_factor + settings.return_reserve_s;
  return {
      .battery_flat =
          health
              .sure_time_s<descent_s,
                           .battery_low = health.sure_time_s<descent_s + kFindSpotS,
                                                             .battery_for_home = health.sure_time_s <= home_s,
                                                             .lidar_failed = health.lidar_silence>
                                              kLidarPatience,
                           .imu_failed = health.has(kImuFault), .no_pose = health.has(kLidarFault | kLocalizationFault),
                           .pose_lost_for_good = seconds(health.lost_for)>
                  settings.lost_patience_s,
      .sensor_failed = health.has(kDepthCameraFault | kColourCameraFault | kBatteryFault),
      .in_fog = situation.world.lidar_in_fog};
}

}  // namespace myotis
