#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <numbers>

#include "myotis/core/vectors.h"

// Metres and radians. The world has z up; a body has x forward, y left and z up.
namespace myotis {

using Vec2 = Eigen::Vector2d;
using Mat3 = Eigen::Matrix3d;
using Quat = Eigen::Quaterniond;
/// Named T_a_b: takes coordinates in frame b to frame a.
using Pose = Eigen::Isometry3d;
using Box = Eigen::AlignedBox3d;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kGravityMps2 = 9.81;

constexpr double radians(double angle_deg) { return angle_deg * kPi / 180; }
constexpr double degrees(double angle_rad) { return angle_rad * 180 / kPi; }
constexpr double square(double value) { return value * value; }

/// The same angle within -pi..pi.
double wrap_angle(double angle);

/// The direction of the body's x axis, seen from above.
double heading_of(const Mat3& R_world_body);

Pose make_pose(const Vec3& position, const Quat& orientation);
Pose level_pose(const Vec3& position, double heading);

/// The pose a `share` (0..1) of the way from `a` to `b`.
Pose interpolate(const Pose& a, const Pose& b, double share);

/// The matrix of the cross product: skew(a) * b == a.cross(b).
Mat3 skew(const Vec3& a);
/// The rotation about `rotation_vector` by its length, and the inverse of that.
Quat exp_rotation(const Vec3& rotation_vector);
Vec3 log_rotation(const Quat& rotation);

Vec3 nearest_on_segment(const Vec3& point, const Vec3& a, const Vec3& b);

/// An upright cylinder around `centre`.
struct Cylinder {
  Vec3 centre = Vec3::Zero();
  double radius_m = 0;
  double height_m = 0;

  bool contains(const Vec3& point) const;
};

}  // namespace myotis
