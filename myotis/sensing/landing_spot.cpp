#include "myotis/sensing/landing_spot.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "myotis/sensing/depth.h"

namespace myotis {
namespace {

constexpr int kLeastSquarePx = 10;
/// The square is judged in overlapping patches, of which this many would fill a side.
constexpr int kPatchesASide = 8;
constexpr int kLeastPatchPx = 3;
/// Noise explains a departure from the plane up to this many standard deviations.
constexpr double kPixelSigmas = 4;
constexpr double kPatchSigmas = 3;

/// The pixels of the square.
struct Crop {
  int left = 0;
  int top = 0;
  int side = 0;
};

/// A return within the square, in the camera's frame.
struct FloorPoint {
  Vec3 position;
  /// Within the crop, row by row.
  int pixel = 0;
};

Crop central_crop(const Camera& camera, int side) {
  return {static_cast<int>(std::lround(camera.centre_px.x() - side / 2.0)),
          static_cast<int>(std::lround(camera.centre_px.y() - side / 2.0)), side};
}

/// Nothing if the crop is not wholly in the image.
std::vector<FloorPoint> points_in(const Crop& crop, const DepthImage& image, const DepthCamera& camera) {
  const Camera& lens = camera.camera;
  if (crop.left < 0 || crop.top < 0 || crop.left + crop.side > lens.width || crop.top + crop.side > lens.height)
    return {};
  std::vector<FloorPoint> points;
  points.reserve(crop.side * crop.side);
  for (int row = 0; row < crop.side; ++row) {
    for (int column = 0; column < crop.side; ++column) {
      const float depth_m = image.depth_m[(crop.top + row) * lens.width + crop.left + column];
      if (!is_valid_depth(depth_m, camera)) continue;
      points.push_back(
          {depth_m * lens.unproject({crop.left + column + 0.5, crop.top + row + 0.5}), row * crop.side + column});
    }
  }
  return points;
}

/// 1 where the vehicle hides the floor, laid out as FloorPoint::pixel.
Eigen::ArrayXXd own_pixels_in(const Crop& crop, const DepthImage& image, const Camera& lens) {
  const Eigen::Map<const Eigen::ArrayXXf> depths_m(image.depth_m.data(), lens.width, lens.height);
  return (depths_m.block(crop.left, crop.top, crop.side, crop.side) == kOwnDepth).cast<double>();
}

std::optional<double> central_depth_m(const DepthImage& image, const DepthCamera& camera) {
  std::vector<FloorPoint> points = points_in(central_crop(camera.camera, kLeastSquarePx), image, camera);
  if (points.empty()) return std::nullopt;
  const auto median = points.begin() + std::ssize(points) / 2;
  std::ranges::nth_element(points, median, {}, [](const FloorPoint& point) { return point.position.z(); });
  return median->position.z();
}

/// The plane n·p = 1, by least squares on the inverse depths, which are linear in the pixel and evenly noisy.
Vec3 fit_floor_plane(const std::vector<FloorPoint>& points) {
  Mat3 information = Mat3::Zero();
  Vec3 sum = Vec3::Zero();
  for (const FloorPoint& point : points) {
    const double inverse_depth = 1 / point.position.z();
    const Vec3 ray = inverse_depth * point.position;
    information.noalias() += ray * ray.transpose();
    sum += inverse_depth * ray;
  }
  return information.inverse() * sum;
}

/// Single pixels show what is thin and tall; the means of patches show what is low and wide.
Landability judge_flatness(const std::vector<FloorPoint>& points, const Vec3& plane, const Eigen::ArrayXXd& own,
                           const LandingSpotSettings& settings) {
  const auto side_px = static_cast<int>(own.rows());
  const double height_m = 1 / plane.norm();
  const double sigma_m = settings.depth_noise * height_m;
  Eigen::ArrayXXd bumps_m = Eigen::ArrayXXd::Zero(side_px, side_px);
  Eigen::ArrayXXd seen = bumps_m;
  for (const FloorPoint& point : points) {
    bumps_m(point.pixel) = (1 - plane.dot(point.position)) * height_m;
    seen(point.pixel) = 1;
  }
  if (bumps_m.abs().maxCoeff() > settings.max_bump_m + kPixelSigmas * sigma_m) return Landability::kUnsafe;

  const int patch_px = std::max(side_px / kPatchesASide, kLeastPatchPx);
  Landability verdict = Landability::kSafe;
  for (int i = 0; i + patch_px <= side_px; i += patch_px / 2) {
    for (int j = 0; j + patch_px <= side_px; j += patch_px / 2) {
      const double count = seen.block(i, j, patch_px, patch_px).sum();
      const double allowed_m = count * settings.max_bump_m + kPatchSigmas * sigma_m * std::sqrt(count);
      if (std::abs(bumps_m.block(i, j, patch_px, patch_px).sum()) > allowed_m) return Landability::kUnsafe;
      // What a leg hides now, it would hide from anywhere.
      if (2 * count < patch_px * patch_px - own.block(i, j, patch_px, patch_px).sum()) verdict = Landability::kUnknown;
    }
  }
  return verdict;
}

}  // namespace

LandingSpot detect_landing_spot(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body,
                                const LandingSpotSettings& settings) {
  if (!fits_camera(image, camera)) return {};
  const std::optional<double> depth_m = central_depth_m(image, camera);
  if (!depth_m) return {};
  const double side_px = std::round(settings.size_m * camera.camera.focal_px / *depth_m);
  if (side_px < kLeastSquarePx || side_px > camera.camera.height) return {};
  const Crop crop = central_crop(camera.camera, static_cast<int>(side_px));
  const std::vector<FloorPoint> points = points_in(crop, image, camera);
  if (std::ssize(points) < crop.side * crop.side / 2) return {};

  const Vec3 plane = fit_floor_plane(points);
  const Pose T_world_camera = T_world_body * camera.camera.T_body_camera;
  const Vec3 up = -(T_world_camera.linear() * plane).normalized();
  LandingSpot spot{judge_flatness(points, plane, own_pixels_in(crop, image, camera.camera), settings),
                   T_world_camera * Vec3(0, 0, 1 / plane.z()), std::atan2(up.head<2>().norm(), up.z())};
  if (spot.slope > radians(settings.max_slope_deg)) spot.verdict = Landability::kUnsafe;
  return spot.verdict == Landability::kUnknown || !spot.position.allFinite() ? LandingSpot{} : spot;
}

}  // namespace myotis
