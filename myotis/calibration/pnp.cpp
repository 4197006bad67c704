#include "myotis/calibration/pnp.h"

#include <opencv2/calib3d.hpp>

namespace myotis {

Pose solve_pnp(std::span<const SeenPoint> points) {
  std::vector<cv::Point3d> in_object;
  std::vector<cv::Point2d> in_image;
  for (const auto& [point, seen] : points) {
    in_object.emplace_back(point.x(), point.y(), point.z());
    in_image.emplace_back(seen.x(), seen.y());
  }
  const cv::Matx33d lens = cv::Matx33d::eye();
  cv::Mat rotation, translation;
  cv::solvePnP(in_object, in_image, lens, cv::noArray(), rotation, translation, false, cv::SOLVEPNP_SQPNP);
  cv::solvePnPRefineLM(in_object, in_image, lens, cv::noArray(), rotation, translation);
  return make_pose(Vec3(translation.ptr<double>()), exp_rotation(Vec3(rotation.ptr<double>())));
}

PoseMatrix pnp_information(std::span<const SeenPoint> points, const Pose& T_camera_object) {
  PoseMatrix information = PoseMatrix::Zero();
  for (const SeenPoint& point : points) {
    const Vec3 local = T_camera_object * point.point;
    for (int axis = 0; axis < 2; ++axis) {
      const Vec3 slope = (Vec3::Unit(axis) - local(axis) / local.z() * Vec3::UnitZ()) / local.z();
      PoseCorrection gradient;
      gradient << local.cross(slope), slope;
      information += gradient * gradient.transpose();
    }
  }
  return information;
}

double pnp_residual(std::span<const SeenPoint> points, const Pose& T_camera_object) {
  double sum = 0;
  for (const auto& [point, seen] : points) sum += ((T_camera_object * point).hnormalized() - seen).squaredNorm();
  return std::sqrt(sum / static_cast<double>(points.size()));
}

}  // namespace myotis
