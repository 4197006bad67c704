#pragma once

namespace myotis {

/// InertialOdometry, or LidarOdometry.
enum class LocalizationMethod { kInertial, kLidar };

}  // namespace myotis
