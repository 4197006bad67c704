#include "myotis/calibration/intrinsics.h"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/calib3d.hpp>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

constexpr std::size_t kMinPhotos = 4;
constexpr double kMinTiltSpreadDeg = 15;
constexpr double kMaxFocalSigmaShare = 0.01;
constexpr double kHarmlessResidualPx = 0.5;
/// These two are shares of the image's diagonal.
constexpr double kSameViewShare = 0.005;
constexpr double kMaxResidualShare = 0.002;

double diagonal_px(const BoardPhoto& photo) { return std::hypot(photo.width, photo.height); }

/// A view given many times would pass for evidence.
bool same_view(const BoardPhoto& a, const BoardPhoto& b) {
  const auto close = [&](const Vec2& p, const Vec2& q) { return (p - q).norm() < kSameViewShare * diagonal_px(a); };
  return std::ranges::equal(a.corners_px, b.corners_px, close);
}

void skip_useless_photos(std::span<const BoardPhoto> photos, std::vector<ViewOutcome>& views) {
  for (std::size_t i = 0; i < photos.size(); ++i) {
    if (photos[i].corners_px.empty()) views[i].why_skipped = "the whole board is not found";
    for (std::size_t j = 0; j < i && views[i].used(); ++j) {
      if (views[j].used() && same_view(photos[i], photos[j])) views[i].why_skipped = "it repeats an earlier view";
    }
  }
}

double tilt_spread_deg(const std::vector<cv::Mat>& rotations) {
  std::vector<Vec3> normals;
  double least_cosine = 1;
  for (const cv::Mat& rotation : rotations) {
    normals.push_back(exp_rotation(Vec3(rotation.ptr<double>())) * Vec3::UnitZ());
    for (const Vec3& other : normals) least_cosine = std::min(least_cosine, std::abs(other.dot(normals.back())));
  }
  return degrees(std::acos(least_cosine));
}

/// Fills `fit` from the photographs in `used`, and returns the widest angle between two of their boards, in degrees.
double fit_lens(std::span<const BoardPhoto> photos, const std::vector<std::size_t>& used, const Checkerboard& board,
                IntrinsicsFit& fit) {
  std::vector<cv::Point3f> pattern;
  for (const Vec3& corner : board.corners()) pattern.emplace_back(corner.x(), corner.y(), 0);
  std::vector<std::vector<cv::Point2f>> seen;
  for (const std::size_t i : used) {
    seen.emplace_back();
    for (const Vec2& corner : photos[i].corners_px) seen.back().emplace_back(corner.x(), corner.y());
  }
  const cv::Size size(photos[used[0]].width, photos[used[0]].height);
  cv::Mat_<double> matrix, coefficients, sigmas, residuals_px;
  std::vector<cv::Mat> rotations, translations;
  fit.residual_px = cv::calibrateCamera(std::vector(used.size(), pattern), seen, size, matrix, coefficients, rotations,
                                        translations, sigmas, cv::noArray(), residuals_px);
  fit.focal_sigma_px = std::max(sigmas(0), sigmas(1));
  fit.camera = {.width = size.width,
                .height = size.height,
                .focal_px = matrix(0, 0),
                .centre_px = {matrix(0, 2), matrix(1, 2)},
                .distortion = LensDistortion(
                    {coefficients(0), coefficients(1), coefficients(2), coefficients(3), coefficients(4)},
                    matrix(1, 1) / matrix(0, 0))};
  for (int i = 0; i < residuals_px.rows; ++i) fit.views[used[i]].residual_px = residuals_px(i);
  return tilt_spread_deg(rotations);
}

void require_enough_photos(std::size_t usable, std::span<const BoardPhoto> photos, const Checkerboard& board) {
  if (usable >= kMinPhotos) return;
  const auto found = std::ranges::count_if(photos, [](const BoardPhoto& photo) { return !photo.corners_px.empty(); });
  if (found == 0) {
    throw InputError(
        fmt::format("no photograph shows a whole board of {}x{} inner corners; count the points where "
                    "four squares meet, not the squares",
                    board.columns, board.rows));
  }
  throw InputError(
      fmt::format("too few views: {} of {} photographs show the board, and {} of those are usable and "
                  "distinct; take at least {}, better 15, moving and tilting the board between them",
                  found, photos.size(), usable, kMinPhotos));
}

void require_determined_lens(const IntrinsicsFit& fit, double spread_deg, double max_residual_px) {
  if (!(fit.residual_px <= max_residual_px)) {
    throw InputError(
        fmt::format("no lens fits the photographs (residual {:.1f} px); use a flat board, sharp "
                    "photographs, a fixed focus and a lens that is not a fisheye",
                    fit.residual_px));
  }
  if (spread_deg < kMinTiltSpreadDeg) {
    throw InputError(
        fmt::format("the views are too similar: the board's tilt varies by {:.0f}°; tilt it by about 30° "
                    "to each side, and up and down",
                    spread_deg));
  }
  if (!(fit.focal_sigma_px <= kMaxFocalSigmaShare * fit.camera.focal_px)) {
    throw InputError(
        fmt::format("the views are too similar: they leave the focal length uncertain by {:.1f}%; add "
                    "some in which the board is near and tilted",
                    100 * fit.focal_sigma_px / fit.camera.focal_px));
  }
}

}  // namespace

IntrinsicsFit calibrate_intrinsics(std::span<const BoardPhoto> photos, const Checkerboard& board) {
  IntrinsicsFit fit{.views = std::vector<ViewOutcome>(photos.size())};
  skip_useless_photos(photos, fit.views);
  for (;;) {
    const std::vector<std::size_t> used = used_views(fit.views);
    require_enough_photos(used.size(), photos, board);
    const double spread_deg = fit_lens(photos, used, board, fit);
    if (skip_worst_view(fit.views, kHarmlessResidualPx)) continue;
    require_determined_lens(fit, spread_deg, kMaxResidualShare * diagonal_px(photos[used[0]]));
    return fit;
  }
}

}  // namespace myotis
