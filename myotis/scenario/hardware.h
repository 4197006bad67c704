#pragma once

#include "myotis/core/fields.h"
#include "myotis/core/rig.h"

// The simulated hardware. The defaults are the conditions of every quoted figure.
namespace myotis {

struct VehicleSettings {
  double mass_kg = 3.3;
  Vec3 inertia_kgm2{0.0317, 0.0317, 0.0625};
  /// Of each rotor from the centre, along both x and y.
  double rotor_offset_m = 0.177;
  /// Newtons per (rad/s)².
  double thrust_coefficient = 2.612e-5;
  double torque_per_thrust_m = 0.01675;
  double max_rotor_speed_radps = 822;
  double rotor_lag_s = 0.018;
  /// Newtons per m/s, across the rotors' axis.
  double rotor_drag = 0.18;
  /// Newtons per (m/s)².
  double body_drag = 0.04;
  double radius_m = 0.38;
  double rest_height_m = 0.16;

  double max_thrust_n() const { return 4 * thrust_coefficient * square(max_rotor_speed_radps); }
  Fields fields();
};

struct LidarModel {
  int columns = 512;
  int rings = 32;
  double vertical_fov_deg = 90;
  double min_range_m = 0.3;
  double max_range_m = 50;
  double noise_m = 0.03;

  Fields fields();
};

/// Of a gyro in rad/s, or of an accelerometer in m/s².
struct InertialNoise {
  double noise = 0;
  /// The bias is drawn around plus or minus `bias_mean`.
  double bias_mean = 0;
  double bias_sigma = 0;
  /// Per root second; the drift decays with `drift_time_s`.
  double drift = 0;
  double drift_time_s = 1;

  Fields fields();
};

struct DepthModel {
  double min_range_m = 0.2;
  double max_range_m = 8;
  /// Sigma as a share of the range.
  double noise_share = 0.01;

  Fields fields();
};

struct DetectorModel {
  double max_range_m = 15;
  double min_length_px = 10;
  double detection_share = 0.7;
  /// Sigma of each edge as a share of the box's size.
  double edge_noise_share = 0.1;
  double wrong_class_share = 0.1;
  double false_box_share = 0.01;

  Fields fields();
};

struct SensorSettings {
  LidarModel lidar;
  InertialNoise gyro{.noise = 0.009, .bias_sigma = 0.005, .drift = 2e-5, .drift_time_s = 400};
  InertialNoise accelerometer{
      .noise = 0.021, .bias_mean = 0.05, .bias_sigma = 0.0075, .drift = 3.75e-4, .drift_time_s = 175};
  /// The accelerometer's sigma from the propellers in a hover, in m/s².
  double vibration = 0;
  DepthModel depth;
  DetectorModel detector;

  Fields fields();
};

struct RadioSettings {
  double loss_at_1m_db = 40;
  double loss_per_decade_db = 25;
  /// Per 90°.
  double loss_per_bend_db = 10;
  double fading_db = 3;
  /// Half of packets are lost here.
  double max_loss_db = 102;
  double bitrate_bps = 1e6;
  /// The share of packets dropped besides.
  double extra_loss = 0;

  Fields fields();
};

/// What a UAV is told of this hardware.
Rig rig_of(const VehicleSettings& vehicle, const SensorSettings& sensors);

}  // namespace myotis
