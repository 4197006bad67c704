#include "myotis/calibration/rigid_fit.h"

#include "myotis/registration/rotations.h"

namespace myotis {

Pose fit_rigid(std::span<const PointPair> pairs) {
  Vec3 mean_a = Vec3::Zero();
  Vec3 mean_b = Vec3::Zero();
  for (const auto& [in_a, in_b] : pairs) {
    mean_a += in_a / static_cast<double>(pairs.size());
    mean_b += in_b / static_cast<double>(pairs.size());
  }
  Mat3 products = Mat3::Zero();
  for (const auto& [in_a, in_b] : pairs) products += (in_a - mean_a) * (in_b - mean_b).transpose();
  const Quat R_a_b = nearest_rotation(products);
  return make_pose(mean_a - R_a_b * mean_b, R_a_b);
}

PoseSigma sigma_of(const PoseMatrix& covariance) {
  const auto worst = [](const Mat3& block) { return std::sqrt(std::abs(spectrum_of(block).values(0))); };
  return {degrees(worst(covariance.topLeftCorner<3, 3>())), worst(covariance.bottomRightCorner<3, 3>())};
}

double angle_between(const Pose& a, const Pose& b) { return Quat(a.linear()).angularDistance(Quat(b.linear())); }

}  // namespace myotis
