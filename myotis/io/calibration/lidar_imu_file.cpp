#include "myotis/io/calibration/lidar_imu_file.h"

#include <fmt/format.h>

#include "myotis/localization/odometry_settings.h"
#include "myotis/registration/rotations.h"

namespace myotis {

std::string lidar_imu_text(const OdometryFix& fix) {
  const LidarCalibration& lidar = fix.lidar;
  const auto listed = [](const Vec3& vector) { return fmt::format("[{:.4f}]", fmt::join(vector, ", ")); };
  std::string text = fmt::format(
      "# The LiDAR in the IMU's frame, as the odometry found it. Copy these keys into the vehicle's file.\n"
      "# A sigma that is still near its setting marks what the motion did not show.\n"
      "format: 1\nlidar:\n  mount:\n    position: {}  # sigma {}\n    rpy_deg: {}  # sigma {}\n",
      listed(lidar.T_body_lidar.translation()), listed(lidar.position_sigma_m),
      listed(roll_pitch_yaw_deg(lidar.T_body_lidar.linear())), listed(degrees(1) * lidar.rotation_sigma));
  const double offset_s = seconds(lidar.clock_offset);
  if (std::abs(offset_s) <= OdometrySettings::kMostClockOffsetS) {
    text += fmt::format("settings:\n  odometry:\n    clock_offset_s: {:.4f}  # sigma {:.4f}\n", offset_s,
                        lidar.clock_sigma_s);
  } else {
    text += fmt::format("# The IMU's clock is {:+.4f} s from the LiDAR's. Put both on one clock before flying.\n",
                        offset_s);
  }
  return text + fmt::format(
                    "# Found anew at each start:\n#   gyro: bias {} rad/s, gain {}\n#   accelerometer: bias {} m/s2, "
                    "gain {}\n",
                    listed(fix.gyro_bias), listed(fix.gyro_gain), listed(fix.accelerometer_bias),
                    listed(fix.accelerometer_gain));
}

}  // namespace myotis
