#include "myotis/calibration/lidar_camera.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/calibration/board_matching.h"
#include "myotis/calibration/pnp.h"
#include "myotis/core/errors.h"

namespace myotis {
namespace {

constexpr std::size_t kMinPairs = 4;
constexpr double kHarmlessResidual = radians(0.3);
constexpr PoseSigma kMaxMountSigma{.rotation_deg = 0.4, .position_m = 0.02};

/// T_camera_board, with z away from the camera.
Pose board_pose_in_photo(const BoardPhoto& photo, const Camera& camera, const Checkerboard& board) {
  std::vector<SeenPoint> points;
  for (const Vec3& corner : board.corners()) {
    points.push_back({corner, camera.unproject(photo.corners_px[points.size()]).head<2>()});
  }
  const Pose T_camera_board = solve_pnp(points);
  const bool faces_away = T_camera_board.linear().col(2).dot(T_camera_board.translation()) > 0;
  return faces_away ? T_camera_board : T_camera_board * make_pose(Vec3::Zero(), exp_rotation({kPi, 0, 0}));
}

/// A board that has not moved repeats its errors, and would pass for evidence.
bool board_unmoved(const Pose& a, const Pose& b) {
  return (a.translation() - b.translation()).norm() < 0.05 && angle_between(a, b) < radians(3);
}

std::vector<std::vector<CornerMatch>> read_pairs(std::span<const BoardPair> pairs, const Camera& camera,
                                                 const Checkerboard& board, const Vec2& size_m,
                                                 std::vector<ViewOutcome>& views) {
  std::vector<std::vector<CornerMatch>> matches(pairs.size());
  std::vector<Pose> earlier;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].T_lidar_boards.empty()) views[i].why_skipped = "no board is found in the cloud";
    if (pairs[i].photo.corners_px.empty()) views[i].why_skipped = "no board is found in the photograph";
    if (!views[i].used()) continue;
    const Pose T_camera_board = board_pose_in_photo(pairs[i].photo, camera, board);
    if (std::ranges::any_of(earlier, [&](const Pose& other) { return board_unmoved(other, T_camera_board); })) {
      views[i].why_skipped = "it repeats an earlier view";
      continue;
    }
    earlier.push_back(T_camera_board);
    matches[i] = possible_matches(pairs[i].T_lidar_boards, T_camera_board, size_m);
  }
  return matches;
}

void require_enough_pairs(std::span<const BoardPair> pairs, std::size_t usable) {
  if (usable >= kMinPairs) return;
  const auto photos = std::ranges::count_if(pairs, [](const BoardPair& p) { return !p.photo.corners_px.empty(); });
  const auto clouds = std::ranges::count_if(pairs, [](const BoardPair& p) { return !p.T_lidar_boards.empty(); });
  throw InputError(
      fmt::format("too few pairs: of {}, the board is found in {} photographs and {} clouds, and {} pairs "
                  "are usable and distinct; check its corner count and size, stand it clear of walls and "
                  "floor, and record at least {} positions, better 12",
                  pairs.size(), photos, clouds, usable, kMinPairs));
}

void require_consensus(const BoardConsensus& consensus, std::size_t usable) {
  if (consensus.agreeing < kMinPairs || 2 * consensus.agreeing <= usable) {
    throw InputError(
        fmt::format("only {} of {} pairs agree on a pose; check the size of the squares and the camera's "
                    "file, and that each photograph and its cloud show the same instant",
                    consensus.agreeing, usable));
  }
  if (consensus.ambiguous) {
    throw InputError("the views are too similar: they fit the camera upside down as well; move the board sideways");
  }
}

std::vector<SeenPoint> seen_corners(const BoardConsensus& consensus, const std::vector<std::size_t>& views) {
  std::vector<SeenPoint> points;
  for (const std::size_t i : views) {
    for (const auto& [in_lidar, in_camera] : *consensus.matches[i])
      points.push_back({in_lidar, in_camera.hnormalized()});
  }
  return points;
}

void fit_mount(const BoardConsensus& consensus, double focal_px, LidarCameraFit& fit) {
  const std::vector<std::size_t> used = used_views(fit.views);
  const std::vector<SeenPoint> points = seen_corners(consensus, used);
  const Pose T_camera_lidar = solve_pnp(points);
  for (const std::size_t i : used) {
    fit.views[i].residual_px = focal_px * pnp_residual(seen_corners(consensus, {i}), T_camera_lidar);
  }
  const double residual = pnp_residual(points, T_camera_lidar);
  // A board's four corners err together, so they count as one point; and the pose uses up three such points.
  const double variance = 4 * square(residual) / 2 * used.size() / (used.size() - 3.0);
  fit.T_lidar_camera = T_camera_lidar.inverse();
  fit.residual_px = focal_px * residual;
  fit.sigma = sigma_of(variance * inverse_of(pnp_information(points, T_camera_lidar)));
}

}  // namespace

LidarCameraFit calibrate_lidar_camera(std::span<const BoardPair> pairs, const Camera& camera, const Checkerboard& board,
                                      const Vec2& size_m) {
  LidarCameraFit fit{.views = std::vector<ViewOutcome>(pairs.size())};
  const BoardConsensus consensus = agree_on_matches(read_pairs(pairs, camera, board, size_m, fit.views));
  const std::vector<std::size_t> usable = used_views(fit.views);
  require_enough_pairs(pairs, usable.size());
  require_consensus(consensus, usable.size());
  for (const std::size_t i : usable) {
    if (!consensus.matches[i]) fit.views[i].why_skipped = "it disagrees with the other pairs";
  }
  do {
    require_enough_pairs(pairs, used_views(fit.views).size());
    fit_mount(consensus, camera.focal_px, fit);
  } while (skip_worst_view(fit.views, kHarmlessResidual * camera.focal_px));

  if (!(fit.sigma.rotation_deg <= kMaxMountSigma.rotation_deg && fit.sigma.position_m <= kMaxMountSigma.position_m)) {
    throw InputError(
        fmt::format("the pairs leave the pose uncertain by {:.2f}° and {:.1f} cm (residual {:.1f} px); add "
                    "some with the board near, far and at the image's edges, turned like a diamond",
                    fit.sigma.rotation_deg, 100 * fit.sigma.position_m, fit.residual_px));
  }
  return fit;
}

}  // namespace myotis
