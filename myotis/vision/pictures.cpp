#include "myotis/vision/pictures.h"

#include <fmt/format.h>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "myotis/vision/image_view.h"

namespace myotis {
namespace {

constexpr int kLevels = 256;
constexpr double kWhite = kLevels - 1;

/// `scale` times as large as the box, no less than `least_px`, and no longer than twice its width.
cv::Rect frame_around(const Eigen::AlignedBox2d& box_px, double scale, int least_px, const RgbImage& image) {
  const Vec2 wanted =
      (scale * box_px.sizes()).cwiseMax(std::max<double>(scale * box_px.sizes().maxCoeff() / 2, least_px));
  const cv::Size size(std::min(cvRound(wanted.x()), image.width), std::min(cvRound(wanted.y()), image.height));
  return {{std::clamp(cvRound(box_px.center().x() - size.width / 2.0), 0, image.width - size.width),
           std::clamp(cvRound(box_px.center().y() - size.height / 2.0), 0, image.height - size.height)},
          size};
}

/// A table of levels that makes the highlights of `subject` nearly white, and its middle tones no darker than grey.
cv::Mat exposure_for(const cv::Mat& subject) {
  constexpr double kHighlightShare = 0.99;
  constexpr double kHighlight = 0.92;
  constexpr double kMiddleGrey = 0.45;
  /// More would show only noise.
  constexpr double kMostGain = 12;
  constexpr double kLeastGamma = 0.5;
  std::vector<std::uint8_t> values;
  values.reserve(subject.total());
  for (int row = 0; row < subject.rows; ++row) {
    for (const cv::Vec3b& pixel : std::span(subject.ptr<cv::Vec3b>(row), subject.cols)) {
      values.push_back(std::max({pixel[0], pixel[1], pixel[2]}));
    }
  }
  const auto level_at = [&](double share) {
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), at, values.end());
    return std::max<int>(*at, 1) / kWhite;
  };
  const double gain = std::clamp(kHighlight / level_at(kHighlightShare), 1.0, kMostGain);
  const double middle = std::min(gain * level_at(0.5), kMiddleGrey);
  const double gamma = std::max(std::log(kMiddleGrey) / std::log(middle), kLeastGamma);
  cv::Mat table(1, kLevels, CV_8U);
  for (int level = 0; level < kLevels; ++level) {
    table.at<std::uint8_t>(level) = cv::saturate_cast<std::uint8_t>(kWhite * std::pow(gain * level / kWhite, gamma));
  }
  return table;
}

/// With `side_px` along its longer side, and in OpenCV's order of colours.
cv::Mat developed(const cv::Mat& rgb, const cv::Mat& exposure, int side_px) {
  const double scale = static_cast<double>(side_px) / std::max(rgb.cols, rgb.rows);
  const cv::Size size(std::max(cvRound(scale * rgb.cols), 1), std::max(cvRound(scale * rgb.rows), 1));
  cv::Mat print;
  cv::resize(rgb, print, size, 0, 0, scale < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
  cv::LUT(print, exposure, print);
  cv::cvtColor(print, print, cv::COLOR_RGB2BGR);
  return print;
}

Picture encoded(const cv::Mat& bgr, const char* extension, int quality_key, std::size_t most_bytes) {
  for (const int quality : {75, 45, 20, 1}) {
    std::vector<std::uint8_t> bytes;
    cv::imencode(extension, bgr, bytes, {quality_key, quality});
    if (bytes.size() <= most_bytes) return std::make_shared<const std::vector<std::uint8_t>>(std::move(bytes));
  }
  return nullptr;
}

Picture photo_from(const cv::Mat& rgb, const cv::Mat& subject) {
  constexpr int kMostSidePx = 512;
  constexpr std::size_t kMostBytes = 24'000;
  const cv::Mat print = developed(rgb, exposure_for(subject), std::min(std::max(rgb.cols, rgb.rows), kMostSidePx));
  return encoded(print, ".jpg", cv::IMWRITE_JPEG_QUALITY, kMostBytes);
}

cv::Mat subject_in(const Eigen::AlignedBox2d& box_px, const RgbImage& image) {
  constexpr double kWithMargin = 1.25;
  constexpr int kLeastSidePx = 12;
  return view_of(image)(frame_around(box_px, kWithMargin, kLeastSidePx, image));
}

}  // namespace

Picture picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image) {
  constexpr int kSidePx = 72;
  const cv::Mat subject = subject_in(box_px, image);
  return encoded(developed(subject, exposure_for(subject), kSidePx), ".webp", cv::IMWRITE_WEBP_QUALITY,
                 kMaxPictureBytes);
}

Picture sharp_picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image) {
  constexpr double kWithSurroundings = 2;
  constexpr int kLeastSidePx = 96;
  return photo_from(view_of(image)(frame_around(box_px, kWithSurroundings, kLeastSidePx, image)),
                    subject_in(box_px, image));
}

Picture photo_of(const RgbImage& image) { return photo_from(view_of(image), view_of(image)); }

RgbImage with_boxes_drawn(const RgbImage& image, std::span<const Detection> detections) {
  const cv::Scalar green(60, 255, 60);
  const int thickness = 1 + std::max(image.width, image.height) / 1200;
  const double font_scale = 0.4 * thickness;
  cv::Mat drawn = view_of(image).clone();
  for (const auto& [kind, score, box_px] : detections) {
    const cv::Point corner(cvFloor(box_px.min().x()), cvFloor(box_px.min().y()));
    cv::rectangle(drawn, corner, {cvFloor(box_px.max().x()), cvFloor(box_px.max().y())}, green, thickness);
    const std::string text = fmt::format("{} {:.2f}", name_of(kind), score);
    const cv::Size room = cv::getTextSize(text, cv::FONT_HERSHEY_SIMPLEX, font_scale, thickness, nullptr);
    const cv::Point start(std::min(corner.x, image.width - room.width),
                          std::max(corner.y - 4 * thickness, room.height));
    cv::putText(drawn, text, start, cv::FONT_HERSHEY_SIMPLEX, font_scale, cv::Scalar::all(0), thickness + 2);
    cv::putText(drawn, text, start, cv::FONT_HERSHEY_SIMPLEX, font_scale, green, thickness, cv::LINE_AA);
  }
  return image_from(drawn);
}

}  // namespace myotis
