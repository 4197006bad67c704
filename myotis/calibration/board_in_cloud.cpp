#include "myotis/calibration/board_in_cloud.h"

#include <algorithm>
#include <optional>

#include "myotis/calibration/board_outline.h"
#include "myotis/calibration/point_cloud.h"
#include "myotis/core/random.h"

namespace myotis {
namespace {

constexpr double kMaxBoardRangeM = 10;
/// Three times a LiDAR's range noise.
constexpr double kOnPlaneM = 0.09;
constexpr std::size_t kMinBoardPoints = 40;
/// Radii around a board's centre, as shares of its diagonal: the first holds it, and up to the second it stands free.
constexpr double kBoardReach = 0.55;
constexpr double kFreeReach = 0.75;

struct FlatPatch {
  Vec3 centre;
  /// Away from the LiDAR.
  Vec3 normal;

  double depth_of(const Vec3& point) const { return normal.dot(point - centre); }
};

std::vector<Vec3> points_on(const FlatPatch& patch, const SearchableCloud& cloud, double radius_m) {
  std::vector<Vec3> points;
  for (const std::uint32_t i : cloud.within(patch.centre, radius_m)) {
    if (std::abs(patch.depth_of(cloud.points()[i])) < kOnPlaneM) points.push_back(cloud.points()[i]);
  }
  return points;
}

/// On a plane the inverse range is linear in the ray's direction. Fitting that leaves the noise along the rays, where
/// it is; a fit of perpendicular distances would turn a slanting board further away.
FlatPatch patch_through(const std::vector<Vec3>& points) {
  Mat3 rays = Mat3::Zero();
  Vec3 inverse_ranges = Vec3::Zero();
  Vec3 sum = Vec3::Zero();
  for (const Vec3& point : points) {
    rays += point * point.transpose() / point.squaredNorm();
    inverse_ranges += point / point.squaredNorm();
    sum += point;
  }
  const Vec3 plane = rays.inverse() * inverse_ranges;
  const Vec3 mean = sum / static_cast<double>(points.size());
  return {mean / plane.dot(mean), plane.normalized()};
}

/// The plane through `seed` that holds most of its neighbours, some of which may be whoever holds the board.
FlatPatch likeliest_plane(const Vec3& seed, const SearchableCloud& cloud, double radius_m, Random& random) {
  constexpr int kTrials = 12;
  const std::vector<std::uint32_t> around = cloud.within(seed, radius_m);
  const auto any_arm = [&] { return Vec3(cloud.points()[around[random.index(around.size())]] - seed); };
  FlatPatch best{seed, seed.normalized()};
  std::ptrdiff_t most = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Vec3 arm = any_arm();
    const FlatPatch patch{seed, arm.cross(any_arm()).normalized()};
    const auto held = std::ranges::count_if(
        around, [&](std::uint32_t i) { return std::abs(patch.depth_of(cloud.points()[i])) < kOnPlaneM / 2; });
    if (patch.normal.isZero() || held <= most) continue;
    most = held;
    best = patch;
  }
  return best;
}

/// Moves a patch to the middle of the flat thing that it lies on. Nothing if that goes on beyond a board's size.
std::optional<FlatPatch> free_standing(FlatPatch patch, const SearchableCloud& cloud, double diagonal_m) {
  constexpr int kRounds = 4;
  constexpr double kMaxBeyondShare = 0.25;
  constexpr double kMinFacingCosine = 0.3;
  std::vector<Vec3> points;
  for (int round = 0; round < kRounds; ++round) {
    points = points_on(patch, cloud, kBoardReach * diagonal_m);
    if (points.size() < kMinBoardPoints) return std::nullopt;
    patch = patch_through(points);
    if (!(patch.normal.dot(patch.centre.normalized()) > kMinFacingCosine)) return std::nullopt;
  }
  if (points_on(patch, cloud, kFreeReach * diagonal_m).size() > (1 + kMaxBeyondShare) * points.size()) {
    return std::nullopt;
  }
  return patch;
}

/// Following each ray to the plane removes its range noise.
PlaneCrossings crossings_of(const std::vector<Vec3>& points, const Pose& T_lidar_plane, double radius_m) {
  const Pose T_plane_lidar = T_lidar_plane.inverse();
  const Vec3 lidar = T_plane_lidar.translation();
  PlaneCrossings crossings;
  for (const Vec3& point : points) {
    const Vec3 end = T_plane_lidar * point;
    if (end.z() < -kOnPlaneM) continue;
    const Vec2 crossing = (lidar + (end - lidar) * lidar.z() / (lidar.z() - end.z())).head<2>();
    if (crossing.norm() < radius_m) (end.z() < kOnPlaneM ? crossings.stopped : crossings.passed).push_back(crossing);
  }
  return crossings;
}

void add_boards_on(const FlatPatch& patch, const std::vector<Vec3>& points, const Vec2& size_m,
                   std::vector<Pose>& boards) {
  const Vec3 across = patch.normal.unitOrthogonal();
  Mat3 axes;
  axes << across, patch.normal.cross(across), patch.normal;
  const Pose T_lidar_plane = make_pose(patch.centre, Quat(axes));
  const PlaneCrossings crossings = crossings_of(points, T_lidar_plane, kFreeReach * size_m.norm());
  for (const BoardOutline& outline : fit_board_outlines(crossings, size_m)) {
    boards.push_back(T_lidar_plane * level_pose({outline.centre.x(), outline.centre.y(), 0}, outline.angle));
  }
}

}  // namespace

std::vector<Pose> find_boards_in_cloud(std::span<const Vec3f> cloud, const Vec2& size_m) {
  constexpr double kMaxBackgroundRangeM = 1000;
  const double side_m = size_m.minCoeff();
  const SearchableCloud returns(thinned_returns(cloud, side_m / 50, kMaxBackgroundRangeM));
  Random random(1);
  std::vector<Vec3> found_at;
  std::vector<Pose> boards;
  for (const Vec3& seed : thinned_returns(cloud, side_m / 2, kMaxBoardRangeM)) {
    const auto patch = free_standing(likeliest_plane(seed, returns, side_m / 2, random), returns, size_m.norm());
    const auto is_same = [&](const Vec3& centre) { return (centre - patch->centre).norm() < side_m / 4; };
    if (!patch || std::ranges::any_of(found_at, is_same)) continue;
    const std::size_t before = boards.size();
    add_boards_on(*patch, returns.points(), size_m, boards);
    if (boards.size() > before) found_at.push_back(patch->centre);
  }
  return boards;
}

}  // namespace myotis
