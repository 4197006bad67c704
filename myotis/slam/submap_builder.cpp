#include "myotis/slam/submap_builder.h"

#include "myotis/slam/graph/pose_graph.h"

namespace myotis {
namespace {

/// Further off, points are too sparse for surfels.
constexpr double kSubmapRangeM = 50;
constexpr std::size_t kKeyframesOfStart = KeyframePicker::kFirstScans - 1;
/// Bounds the work for a UAV that turns on the spot.
constexpr std::size_t kMostKeyframesAMetre = 3;
/// A step more doubtful than this would smear the submap.
constexpr double kMostStepSigmaM = 0.2;
/// An anchor stands for one place of `odom` in the map, and the odometry may jump.
constexpr double kMostOdomShiftM = 0.25;

}  // namespace

bool SubmapBuilder::ends_at(const Keyframe& keyframe) const {
  if (is_first_ && views_.size() >= kKeyframesOfStart) return true;
  const PoseCorrection odom_moved =
      correction_between(T_odom_map_ * keyframe.T_map_lidar, keyframe.T_odom_map * keyframe.T_map_lidar);
  return odom_moved.tail<3>().norm() > kMostOdomShiftM || travelled_m_ >= length_m_ ||
         static_cast<double>(views_.size()) >= kMostKeyframesAMetre * length_m_ ||
         position_sigma_m(keyframe.covariance) > kMostStepSigmaM;
}

std::optional<Submap> SubmapBuilder::add(const Keyframe& keyframe) {
  const Vec3 position = keyframe.T_map_lidar.translation();
  open_.R_world_map = keyframe.R_world_map;
  std::optional<Submap> ended;
  if (!views_.empty()) {
    const PoseMatrix transport = correction_transport(Mat3::Identity(), latest_, position);
    drift_ = transport * drift_ * transport.transpose() + keyframe.covariance;
    open_.plumb_line += keyframe.plumb_line;
    travelled_m_ += (position - latest_).norm();
    if (ends_at(keyframe)) ended = close();
  }
  if (views_.empty()) {
    open_.time = keyframe.time;
    open_.anchor = position;
    open_.plumb_line = {};
    T_odom_map_ = keyframe.T_odom_map;
  }
  latest_ = position;

  const Eigen::Isometry3f T_submap_lidar = (Eigen::Translation3d(-open_.anchor) * keyframe.T_map_lidar).cast<float>();
  ViewedPoints& view = views_.emplace_back(ViewedPoints{T_submap_lidar.translation()});
  for (const Vec3f& point : keyframe.points) {
    if (point.squaredNorm() < square(kSubmapRangeM)) view.points.push_back(T_submap_lidar * point);
  }
  return ended;
}

std::optional<Submap> SubmapBuilder::close() {
  if (views_.empty()) return std::nullopt;
  Submap submap{open_, fit_surfels(views_)};
  for (const ViewedPoints& view : views_) submap.summary.centre += view.origin.cast<double>() / views_.size();
  submap.summary.drift = PoseDoubt::of(drift_);
  submap.summary.descriptor = describe_place(submap.surfels);
  views_.clear();
  is_first_ = false;
  travelled_m_ = 0;
  drift_.setZero();
  return submap;
}

}  // namespace myotis
