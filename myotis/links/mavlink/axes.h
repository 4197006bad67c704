#pragma once

#include <array>

#include "myotis/core/geometry.h"

// MAVLink's bodies are forward-right-down in a north-east-down world; ours forward-left-up in an east-north-up one.
namespace myotis::mavlink {

inline std::array<float, 3> frd_of(const Vec3& flu) {
  const Vec3f v = flu.cast<float>();
  return {v.x(), -v.y(), -v.z()};
}

inline Vec3 flu_of(const std::array<float, 3>& frd) { return {frd[0], -frd[1], -frd[2]}; }

inline std::array<float, 3> ned_of(const Vec3& enu) {
  const Vec3f v = enu.cast<float>();
  return {v.y(), v.x(), -v.z()};
}

/// Its own inverse.
inline Quat with_axes_swapped(const Quat& attitude) {
  constexpr double kHalf = std::numbers::sqrt2 / 2;
  return Quat(0, kHalf, kHalf, 0) * attitude * Quat(0, 1, 0, 0);
}

/// w first.
inline std::array<float, 4> ned_frd_of(const Quat& q_enu_flu) {
  const Eigen::Quaternionf q = with_axes_swapped(q_enu_flu).cast<float>();
  return {q.w(), q.x(), q.y(), q.z()};
}

inline Quat enu_flu_of(const std::array<float, 4>& q) { return with_axes_swapped(Quat(q[0], q[1], q[2], q[3])); }

}  // namespace myotis::mavlink
