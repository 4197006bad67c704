#include "myotis/calibration/checkerboard.h"

#include <algorithm>
#include <opencv2/calib3d.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

namespace myotis {
namespace {

/// The search is slow and unreliable on very large squares, so big images are tried at a smaller size first.
std::vector<cv::Point2f> rough_corners(const cv::Mat& grey, const cv::Size& pattern) {
  constexpr int kComfortableSidePx = 1280;
  constexpr int kFlags = cv::CALIB_CB_ADAPTIVE_THRESH | cv::CALIB_CB_NORMALIZE_IMAGE | cv::CALIB_CB_FAST_CHECK;
  for (int shrink = 1 + (std::max(grey.cols, grey.rows) - 1) / kComfortableSidePx; shrink >= 1; shrink /= 2) {
    cv::Mat small;
    cv::resize(grey, small, {}, 1.0 / shrink, 1.0 / shrink, cv::INTER_AREA);
    std::vector<cv::Point2f> corners;
    if (!cv::findChessboardCorners(small, pattern, corners, kFlags)) continue;
    const cv::Point2f half(0.5F, 0.5F);
    for (cv::Point2f& corner : corners) corner = (corner + half) * shrink - half;
    return corners;
  }
  return {};
}

/// The window must stay clear of the neighbouring corners, however small the board appears.
void sharpen_corners(const cv::Mat& grey, std::size_t columns, std::vector<cv::Point2f>& corners) {
  double spacing_px = grey.cols;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    spacing_px = std::min(spacing_px, cv::norm(corners[i] - corners[i - 1]));
    if (i >= columns) spacing_px = std::min(spacing_px, cv::norm(corners[i] - corners[i - columns]));
  }
  const int reach_px = std::max(2, static_cast<int>(spacing_px / 3));
  cv::cornerSubPix(grey, corners, {reach_px, reach_px}, {-1, -1},
                   {cv::TermCriteria::COUNT + cv::TermCriteria::EPS, 50, 1e-3});
}

cv::Mat decode_grey(std::string_view bytes) {
  try {
    // The pixels as the sensor has them, whichever way up the camera was held.
    return cv::imdecode(std::vector<uchar>(bytes.begin(), bytes.end()),
                        cv::IMREAD_GRAYSCALE | cv::IMREAD_IGNORE_ORIENTATION);
  } catch (const cv::Exception&) {
    return {};
  }
}

}  // namespace

std::vector<Vec3> Checkerboard::corners() const {
  std::vector<Vec3> points;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      points.emplace_back(square_m * (column - (columns - 1) / 2.0), square_m * (row - (rows - 1) / 2.0), 0);
    }
  }
  return points;
}

std::optional<BoardPhoto> find_board_in_photo(std::string_view image_file_bytes, const Checkerboard& board) {
  constexpr int kMinSidePx = 32;
  const cv::Mat grey = decode_grey(image_file_bytes);
  if (grey.empty()) return std::nullopt;
  BoardPhoto photo{.width = grey.cols, .height = grey.rows};
  if (std::min(grey.cols, grey.rows) < kMinSidePx) return photo;
  std::vector<cv::Point2f> corners = rough_corners(grey, {board.columns, board.rows});
  if (!corners.empty()) sharpen_corners(grey, board.columns, corners);
  for (const cv::Point2f& corner : corners) photo.corners_px.emplace_back(corner.x + 0.5, corner.y + 0.5);
  return photo;
}

}  // namespace myotis
