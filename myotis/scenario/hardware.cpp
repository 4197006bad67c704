#include "myotis/scenario/hardware.h"

namespace myotis {

Fields VehicleSettings::fields() {
  return {{"mass_kg", &mass_kg, 0.1, 100},
          {"inertia_kgm2", Fields{{"x", &inertia_kgm2.x(), 1e-4, 100},
                                  {"y", &inertia_kgm2.y(), 1e-4, 100},
                                  {"z", &inertia_kgm2.z(), 1e-4, 100}}},
          {"rotor_offset_m", &rotor_offset_m, 0.02, 2},
          {"thrust_coefficient", &thrust_coefficient, 1e-9, 1},
          {"torque_per_thrust_m", &torque_per_thrust_m, 1e-3, 1},
          {"max_rotor_speed_radps", &max_rotor_speed_radps, 10, 1e4},
          {"rotor_lag_s", &rotor_lag_s, 1e-3, 0.2},
          {"rotor_drag", &rotor_drag, 0, 5},
          {"body_drag", &body_drag, 0, 1},
          {"radius_m", &radius_m, 0.1, 2},
          {"rest_height_m", &rest_height_m, 0.05, 1}};
}

Fields LidarModel::fields() {
  return {{"columns", &columns, 16, 4096},
          {"rings", &rings, 2, 256},
          {"vertical_fov_deg", &vertical_fov_deg, 1, 180},
          {"min_range_m", &min_range_m, 0.01, 2},
          {"max_range_m", &max_range_m, 3, 300},
          {"noise_m", &noise_m, 0, 1}};
}

Fields InertialNoise::fields() {
  return {{"noise", &noise, 0, 10},
          {"bias_mean", &bias_mean, 0, 10},
          {"bias_sigma", &bias_sigma, 0, 10},
          {"drift", &drift, 0, 1},
          {"drift_time_s", &drift_time_s, 1, 1e6}};
}

Fields DepthModel::fields() {
  return {{"min_range_m", &min_range_m, 0.01, 1},
          {"max_range_m", &max_range_m, 1, 50},
          {"noise_share", &noise_share, 0, 0.2}};
}

Fields DetectorModel::fields() {
  return {{"max_range_m", &max_range_m, 0, 100},           {"min_length_px", &min_length_px, 1, 400},
          {"detection_share", &detection_share, 0, 1},     {"edge_noise_share", &edge_noise_share, 0, 1},
          {"wrong_class_share", &wrong_class_share, 0, 1}, {"false_box_share", &false_box_share, 0, 1}};
}

Fields SensorSettings::fields() {
  return {{"lidar", lidar.fields()},        {"gyro", gyro.fields()},   {"accelerometer", accelerometer.fields()},
          {"vibration", &vibration, 0, 50}, {"depth", depth.fields()}, {"detector", detector.fields()}};
}

Fields RadioSettings::fields() {
  return {{"loss_at_1m_db", &loss_at_1m_db, 0, 200},
          {"loss_per_decade_db", &loss_per_decade_db, 1, 100},
          {"loss_per_bend_db", &loss_per_bend_db, 0, 100},
          {"fading_db", &fading_db, 0, 30},
          {"max_loss_db", &max_loss_db, 0, 1000},
          {"bitrate_bps", &bitrate_bps, 100, 1e9},
          {"extra_loss", &extra_loss, 0, 1}};
}

Rig rig_of(const VehicleSettings& vehicle, const SensorSettings& sensors) {
  Rig rig = Rig::x500();
  rig.airframe.mass_kg = vehicle.mass_kg;
  rig.airframe.max_thrust_n = vehicle.max_thrust_n();
  rig.airframe.radius_m = vehicle.radius_m;
  rig.airframe.rest_height_m = vehicle.rest_height_m;
  rig.lidar.columns = sensors.lidar.columns;
  rig.lidar.rings = sensors.lidar.rings;
  rig.lidar.vertical_fov = radians(sensors.lidar.vertical_fov_deg);
  rig.lidar.min_range_m = sensors.lidar.min_range_m;
  rig.lidar.max_range_m = sensors.lidar.max_range_m;
  for (DepthCamera& camera : rig.depth_cameras) camera.max_range_m = sensors.depth.max_range_m;
  return rig;
}

}  // namespace myotis
