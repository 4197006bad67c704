#include "myotis/localization/surface_patch.h"

#include <algorithm>
#include <cmath>

#include "myotis/registration/principal_axes.h"

namespace myotis {
namespace {

constexpr std::size_t kMinFitPoints = 6;
constexpr double kMinWidthSigmas = 0.8;
/// Roughness misleads all points on a patch alike, so it counts for more than noise does.
constexpr double kRoughnessWeight = 4;
/// Choosing the points near a plane cuts off the tails of their noise.
constexpr double kNoiseShareKept = 0.7;

}  // namespace

std::optional<SurfacePatch> fit_patch(std::span<const SurfacePoint> points, SurfaceNoise noise) {
  if (points.size() < kMinFitPoints) return std::nullopt;
  // Padded to four, so that each sum is a few vector instructions.
  Eigen::Matrix4f position_sums = Eigen::Matrix4f::Zero();
  Eigen::Matrix4f ray_sums = Eigen::Matrix4f::Zero();
  for (const auto& [position, ray, scan] : points) {
    const Eigen::Vector4f p(position.x(), position.y(), position.z(), 1);
    const Eigen::Vector4f r(ray.x(), ray.y(), ray.z(), 1);
    position_sums.noalias() += p * p.transpose();
    ray_sums.noalias() += r * r.transpose();
  }
  const auto count = static_cast<double>(points.size());
  const Vec3 mean = position_sums.topRightCorner<3, 1>().cast<double>() / count;
  const Mat3 scatter = position_sums.topLeftCorner<3, 3>().cast<double>() / count - mean * mean.transpose();
  const Mat3 of_noise = ray_sums.topLeftCorner<3, 3>().cast<double>() * (square(noise.range_sigma_m) / count);

  // Left in, the noise would spread a line into a false plane, and turn a narrow strip away from the rays.
  const PrincipalAxes spread = principal_axes(scatter - kNoiseShareKept * of_noise);
  const double width = spread.values[1];
  if (width < square(kMinWidthSigmas * noise.range_sigma_m)) return std::nullopt;

  Vec3 normal = spread.axes.col(0);
  const Vec3 mean_ray = ray_sums.topRightCorner<3, 1>().cast<double>() / count;
  if (normal.dot(mean_ray) > 0) normal = -normal;
  const double noise_variance = normal.dot(of_noise * normal);
  const double roughness = std::max(normal.dot(scatter * normal) * count / (count - 3) - noise_variance, 0.0);
  const double mean_variance = (noise_variance + roughness) / count;
  return SurfacePatch{.normal = normal.cast<float>(),
                      .offset_m = static_cast<float>(normal.dot(mean)),
                      .variance = static_cast<float>(kRoughnessWeight * roughness + 3 * mean_variance),
                      .tilt_sigma = static_cast<float>(std::sqrt((mean_variance + roughness / 10) / width)),
                      .mean_cosine = static_cast<float>(normal.dot(mean_ray)),
                      .points = static_cast<int>(points.size())};
}

}  // namespace myotis
