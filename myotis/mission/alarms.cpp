#include "myotis/mission/alarms.h"

namespace myotis {

Alarms alarms_in(const Situation& situation) {
  constexpr Duration kLidarPatience = std::chrono::milliseconds(1500);
  constexpr double kFindSpotS = 12;
  const Health& health = situation.health;
  const MissionSettings& settings = situation.config.settings.mission;
  const double descent_s = situation.platform.landing_time_s(situation.world, situation.position());
  const double home_s = situation.home.time_s * settings.return_factor + settings.return_reserve_s;
  // Of two that would be home at much the same time, neither may leave it to the other.
  constexpr double kClearlySoonerS = 3;
  const std::optional<Time>& told_by = situation.team.survivor_told_by;
  const Time home_by = situation.now + duration_of(situation.home.time_s - kClearlySoonerS);

  Alarms alarms;
  alarms.battery_flat = health.sure_time_s < descent_s;
  alarms.battery_low = health.sure_time_s < descent_s + kFindSpotS;
  alarms.battery_for_home = health.sure_time_s <= home_s;
  alarms.lidar_failed = health.lidar_silence > kLidarPatience;
  alarms.imu_failed = health.has(kImuFault);
  alarms.no_pose = health.has(kLidarFault | kLocalizationFault);
  alarms.pose_lost_for_good = seconds(health.lost_for) > settings.lost_patience_s;
  alarms.sensor_failed = health.has(kDepthCameraFault | kColourCameraFault | kBatteryFault);
  alarms.in_fog =
      situation.world.lidar_blinded ||
      (situation.world.lidar_in_fog && situation.keep_outs.contains(situation.position(), KeepOut::Owner::kFog));
  alarms.survivor_untold = settings.carry_news && told_by && *told_by > home_by;
  return alarms;
}

}  // namespace myotis
