#include "myotis/localization/surface_patch.h"

#include <algorithm>
#include <cmath>

#include "myotis/localization/principal_axes.h"

namespace myotis {
namespace {

constexpr double kMinPatchPoints = 10;
/// Range noise spreads a line of points into a false plane that is one sigma wide.
constexpr double kMinWidthSigmas = 2;
constexpr double kMinWidthPerThickness = 2.5;
constexpr double kMaxRoughnessM = 0.04;
/// Roughness misleads all points on a patch alike, so it counts for more than noise does.
constexpr double kRoughnessWeight = 4;

Mat3 products_of(const PointMoments& moments) {
  const auto& [xx, xy, xz, yy, yz, zz] = moments.products;
  return Mat3{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
}

}  // namespace

void PointMoments::add(const PointMoments& other, const Vec3f& offset) {
  const Vec3f moved_sum = other.sum + other.count * offset;
  for (int row = 0, i = 0; row < 3; ++row) {
    for (int column = row; column < 3; ++column, ++i) {
      products[i] += other.products[i] + other.sum[row] * offset[column] + offset[row] * moved_sum[column];
    }
  }
  count += other.count;
  sum += moved_sum;
  ray_sum += other.ray_sum;
}

void PointMoments::fade() {
  count /= 2;
  sum /= 2;
  ray_sum /= 2;
  for (float& product : products) product /= 2;
}

std::optional<SurfacePatch> fit_patch(const PointMoments& moments, double range_sigma_m) {
  const double count = moments.count;
  if (count < kMinPatchPoints) return std::nullopt;
  const Vec3 mean = moments.sum.cast<double>() / count;
  const PrincipalAxes spread = principal_axes(products_of(moments) / count - mean * mean.transpose());
  const double thickness = std::max(spread.values[0], 0.0) * count / (count - 3);
  const double width = spread.values[1];
  if (width < square(kMinWidthSigmas * range_sigma_m) || width < square(kMinWidthPerThickness) * thickness) {
    return std::nullopt;
  }

  // Noise lies along the rays, so it thickens a surface less the more it is grazed.
  const double incidence = spread.axes.col(0).dot(moments.ray_sum.cast<double>()) / count;
  const double noise = square(range_sigma_m * incidence);
  const double roughness = std::max(thickness - noise, 0.0);
  if (roughness > square(kMaxRoughnessM)) return std::nullopt;

  const Vec3 normal = spread.axes.col(0) * (incidence > 0 ? -1 : 1);
  const double mean_variance = (noise + roughness) / count;
  return SurfacePatch{.normal = normal.cast<float>(),
                      .offset_m = static_cast<float>(normal.dot(mean)),
                      .variance = static_cast<float>(kRoughnessWeight * roughness + 3 * mean_variance),
                      .tilt_sigma = static_cast<float>(std::sqrt((mean_variance + roughness / 10) / width))};
}

}  // namespace myotis
