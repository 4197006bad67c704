#pragma once

#include <Eigen/Core>

// Metres. The world has z up.
namespace myotis {

using Vec3 = Eigen::Vector3d;
using Vec3f = Eigen::Vector3f;

}  // namespace myotis
