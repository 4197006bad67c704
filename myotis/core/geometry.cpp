#include "myotis/core/geometry.h"

#include <algorithm>
#include <cmath>

namespace myotis {

double wrap_angle(double angle) { return std::remainder(angle, 2 * kPi); }

double heading_of(const Mat3& R_world_body) { return std::atan2(R_world_body(1, 0), R_world_body(0, 0)); }

Pose make_pose(const Vec3& position, const Quat& orientation) {
  Pose pose = Pose::Identity();
  pose.linear() = orientation.toRotationMatrix();
  pose.translation() = position;
  return pose;
}

Pose level_pose(const Vec3& position, double heading) { return make_pose(position, exp_rotation({0, 0, heading})); }

Pose interpolate(const Pose& a, const Pose& b, double share) {
  return make_pose(a.translation() + share * (b.translation() - a.translation()),
                   Quat(a.linear()).slerp(share, Quat(b.linear())).normalized());
}

Mat3 skew(const Vec3& a) { return Mat3{{0, -a.z(), a.y()}, {a.z(), 0, -a.x()}, {-a.y(), a.x(), 0}}; }

Quat exp_rotation(const Vec3& rotation_vector) {
  const double angle = rotation_vector.norm();
  const Vec3 axis_part = rotation_vector * (angle < 1e-8 ? 0.5 : std::sin(angle / 2) / angle);
  return {std::cos(angle / 2), axis_part.x(), axis_part.y(), axis_part.z()};
}

Vec3 log_rotation(const Quat& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

Vec3 nearest_on_segment(const Vec3& point, const Vec3& a, const Vec3& b) {
  const Vec3 along = b - a;
  const double length_squared = along.squaredNorm();
  if (length_squared == 0) return a;
  return a + std::clamp((point - a).dot(along) / length_squared, 0.0, 1.0) * along;
}

bool Cylinder::contains(const Vec3& point) const {
  return (point - centre).head<2>().norm() <= radius_m && std::abs(point.z() - centre.z()) <= height_m / 2;
}

}  // namespace myotis
