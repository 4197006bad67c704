#include "myotis/calibration/surface_scan.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr double kSurfaceCellM = 0.15;
constexpr double kViewCellM = 0.03;
constexpr double kMaxSurfaceRangeM = 60;

/// Nothing where the neighbours form a line, as one ring of a LiDAR does, or a corner.
std::optional<OrientedPoint> surface_at(const Vec3& point, const SearchableCloud& cloud) {
  constexpr double kMaxReachM = 1;
  constexpr double kMinNeighbours = 8;
  constexpr double kMaxThickness = 0.1;
  constexpr double kMinWidth = 0.1;
  std::array<std::uint32_t, 24> found{};
  Vec3 sum = Vec3::Zero();
  Mat3 products = Mat3::Zero();
  double count = 0;
  for (const std::uint32_t i : cloud.nearest(point, found)) {
    const Vec3 offset = cloud.points()[i] - point;
    if (offset.norm() > kMaxReachM) break;
    sum += offset;
    products += offset * offset.transpose();
    ++count;
  }
  if (count < kMinNeighbours) return std::nullopt;
  const auto [spreads, axes] = spectrum_of(Mat3(products - sum * sum.transpose() / count));
  if (spreads(2) > kMaxThickness * spreads(1) || spreads(1) < kMinWidth * spreads(0)) return std::nullopt;
  const Vec3 normal = axes.col(2) * (axes.col(2).dot(point) < 0 ? 1 : -1);
  return OrientedPoint{point + normal * normal.dot(sum / count), normal};
}

std::vector<OrientedPoint> surface_points_of(std::span<const Vec3f> cloud) {
  const SearchableCloud returns(thinned_returns(cloud, kSurfaceCellM, kMaxSurfaceRangeM));
  std::vector<OrientedPoint> points;
  for (const Vec3& point : returns.points()) {
    if (const auto surface = surface_at(point, returns)) points.push_back(*surface);
  }
  return points;
}

std::vector<Vec3> positions_of(const std::vector<OrientedPoint>& points) {
  std::vector<Vec3> positions(points.size());
  std::ranges::transform(points, positions.begin(), &OrientedPoint::position);
  return positions;
}

}  // namespace

SurfaceScan::SurfaceScan(std::span<const Vec3f> cloud)
    : points_(surface_points_of(cloud)),
      positions_(positions_of(points_)),
      view_(thinned_returns(cloud, kViewCellM, kMaxSurfaceRangeM)) {}

const OrientedPoint* SurfaceScan::counterpart(const OrientedPoint& point, double reach_m) const {
  constexpr double kMinCosine = 0.8;
  std::array<std::uint32_t, 1> found{};
  if (positions_.nearest(point.position, found).empty()) return nullptr;
  const OrientedPoint& nearest = points_[found[0]];
  const bool alike = nearest.normal.dot(point.normal) > kMinCosine;
  return alike && (nearest.position - point.position).norm() < reach_m ? &nearest : nullptr;
}

std::optional<PoseCorrection> free_motion(const std::vector<OrientedPoint>& points) {
  constexpr double kFacingCosine = 0.5;
  constexpr double kMinFacingShare = 0.01;
  constexpr double kMinFacingPoints = 20;
  PoseMatrix information = PoseMatrix::Zero();
  for (const OrientedPoint& point : points) information += point.gradient() * point.gradient().transpose();
  const PoseMatrix motions = spectrum_of(information).vectors;
  for (int i = 5; i >= 0; --i) {
    const PoseCorrection motion = motions.col(i);
    const auto facing = std::ranges::count_if(points, [&](const OrientedPoint& point) {
      const Vec3 velocity = motion.head<3>().cross(point.position) + motion.tail<3>();
      return std::abs(velocity.dot(point.normal)) > kFacingCosine * velocity.norm();
    });
    if (facing < std::max(kMinFacingPoints, kMinFacingShare * points.size())) return motion;
  }
  return std::nullopt;
}

}  // namespace myotis
