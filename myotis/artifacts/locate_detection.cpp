#include "myotis/artifacts/locate_detection.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace myotis {
namespace {

constexpr std::size_t kDesiredSamples = 19;
/// Ring k of the map rays has 6k of them, which makes kDesiredSamples with the one through the centre.
constexpr int kRayRings = 2;
/// Nearer returns are the vehicle itself.
constexpr float kMinDepthM = 0.05F;
/// How fast the size fit falls off, as a natural logarithm of the size. A box's own noise is about half of it.
constexpr double kSizeTolerance = 0.25;
/// What is left of a sample's weight at a range that does not suit the class, which may be the wrong one.
constexpr double kMisfitWeight = 0.05;
/// Half the width of a phone. A surface on which the box spans less lies in front of what was boxed, as the floor does
/// that a camera on the ground looks along.
constexpr double kLeastSpanM = 0.04;

/// A box in an image, seen from the frame of the maps.
class BoxView {
 public:
  BoxView(const Detection& detection, const Camera& camera, const Pose& T_world_body)
      : camera_(camera), box_(detection.box_px), T_world_camera_(T_world_body * camera.T_body_camera) {
    const double angle = std::max(angle_across({1, 0}), angle_across({0, 1}));
    Vec3 size = size_of(detection.kind);
    std::sort(size.begin(), size.end());
    // From any side an object looks about as long as its middle dimension at least, and its diagonal at most.
    const bool cut_off =
        box_.min().minCoeff() < 1 || box_.max().x() > camera.width - 1 || box_.max().y() > camera.height - 1;
    nearest_m_ = (cut_off ? 0.4 : 0.9) * size[1] / angle;
    farthest_m_ = size.norm() / angle;
    foreground_m_ = kLeastSpanM / angle;
  }

  Vec3 origin() const { return T_world_camera_.translation(); }

  /// An `offset` runs from -1 to 1 across the box on each axis.
  Vec3 ray(const Vec2& offset) const {
    return T_world_camera_.linear() *
           camera_.unproject(box_.center() + offset.cwiseProduct(box_.sizes()) / 2).normalized();
  }

  /// Calls visit(point, offset) for each of the points that appear within the box.
  template <typename Visit>
  void for_each_inside(std::span<const Vec3f> points, Visit visit) const {
    const Eigen::Isometry3f T_camera_world = T_world_camera_.inverse().cast<float>();
    const Eigen::Vector2f centre = ((box_.center() - camera_.centre_px) / camera_.focal_px).cast<float>();
    const Eigen::Vector2f scale = (2 * camera_.focal_px * box_.sizes().cwiseInverse()).cast<float>();
    for (const Vec3f& point : points) {
      const Vec3f local = T_camera_world * point;
      if (!(local.z() > kMinDepthM)) continue;
      Eigen::Vector2f seen = local.head<2>() / local.z();
      if (camera_.distortion) seen = camera_.distortion->apply(seen.cast<double>()).cast<float>();
      const Eigen::Vector2f offset = (seen - centre).cwiseProduct(scale);
      if (std::abs(offset.x()) < 1 && std::abs(offset.y()) < 1) visit(point.cast<double>(), offset.cast<double>());
    }
  }

  bool is_foreground(const Vec3& point) const { return (point - origin()).norm() < foreground_m_; }

  /// See LocatedDetection::size_fit.
  double size_fit(const Vec3& point) const {
    const double range_m = (point - origin()).norm();
    const double excess = std::log(std::max({1.0, nearest_m_ / range_m, range_m / farthest_m_}));
    return std::exp(-square(excess / kSizeTolerance) / 2);
  }

 private:
  double angle_across(const Vec2& axis) const { return (ray(axis) - ray(-axis)).norm(); }

  const Camera& camera_;
  Eigen::AlignedBox2d box_;
  Pose T_world_camera_;
  /// The ranges at which the class fills the box.
  double nearest_m_ = 0;
  double farthest_m_ = 0;
  double foreground_m_ = 0;
};

struct SurfaceSample {
  Vec3 point;
  double weight = 0;
};

/// A box's corners usually show the background, so weight falls towards its edges.
SurfaceSample weigh(const BoxView& view, const Vec3& point, const Vec2& offset) {
  const double centrality = square(1 - std::abs(offset.x())) * square(1 - std::abs(offset.y()));
  return {point, centrality * (kMisfitWeight + view.size_fit(point))};
}

/// Casts rays on ever larger ellipses around the box's centre until there are enough samples.
void add_map_samples(const BoxView& view, const MapRaycast& raycast, std::vector<SurfaceSample>& samples) {
  for (int ring = 0; ring <= kRayRings; ++ring) {
    const int rays = std::max(1, 6 * ring);
    for (int i = 0; i < rays && samples.size() < kDesiredSamples; ++i) {
      const double angle = 2 * kPi * i / rays;
      const Vec2 offset = ring / (kRayRings + 1.0) * Vec2(std::cos(angle), std::sin(angle));
      const std::optional<Vec3> hit = raycast(view.origin(), view.ray(offset));
      if (hit && !view.is_foreground(*hit)) samples.push_back(weigh(view, *hit, offset));
    }
  }
}

/// The error that the samples' spread does not show, and that keeps the covariance regular however few they are: the
/// visible surface is not the object's centre, and rays may end on the floor before it or, the taller it is, behind it.
Mat3 least_covariance(const Vec3& line_of_sight, ArtifactClass kind) {
  const double range_m = line_of_sight.norm();
  const Vec3 along = line_of_sight.normalized();
  const double across_m = 0.1 + 0.01 * range_m + 0.1 * size_of(kind).norm();
  const double along_m = (0.05 + 0.15 * size_of(kind).z()) * range_m;
  return square(across_m) * Mat3::Identity() + square(along_m) * along * along.transpose();
}

}  // namespace

std::optional<LocatedDetection> locate_detection(const Detection& detection, const Camera& camera,
                                                 const Pose& T_world_body, std::span<const Vec3f> lidar_points,
                                                 const MapRaycast& raycast) {
  const Vec2 size_px = detection.box_px.sizes();
  if (!size_px.allFinite() || size_px.minCoeff() <= 0) return std::nullopt;
  if (!std::isfinite(detection.score) || !T_world_body.matrix().allFinite()) return std::nullopt;

  const BoxView view(detection, camera, T_world_body);
  std::vector<SurfaceSample> samples;
  view.for_each_inside(lidar_points, [&](const Vec3& point, const Vec2& offset) {
    if (!view.is_foreground(point)) samples.push_back(weigh(view, point, offset));
  });
  add_map_samples(view, raycast, samples);

  double total_weight = 0;
  Vec3 mean = Vec3::Zero();
  for (const auto& [point, weight] : samples) {
    total_weight += weight;
    mean += weight * point;
  }
  if (!(total_weight > 0)) return std::nullopt;
  mean /= total_weight;

  Mat3 covariance = least_covariance(mean - view.origin(), detection.kind);
  for (const auto& [point, weight] : samples) {
    covariance += weight / total_weight * (point - mean) * (point - mean).transpose();
  }
  return LocatedDetection{.kind = detection.kind,
                          .score = std::clamp(detection.score, 0.0, 1.0),
                          .position = mean,
                          .covariance = covariance,
                          .seen_from = view.origin(),
                          .size_fit = view.size_fit(mean)};
}

}  // namespace myotis
