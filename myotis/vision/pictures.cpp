#include "myotis/vision/pictures.h"

#include <fmt/format.h>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "myotis/vision/image_view.h"

namespace myotis {

Picture picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image) {
  constexpr int kLeastSidePx = 32;
  constexpr int kMostSidePx = 72;
  constexpr double kWithSurroundings = 1.5;
  const int side = std::min(
      {std::max(cvRound(kWithSurroundings * box_px.sizes().maxCoeff()), kLeastSidePx), image.width, image.height});
  const Vec2 corner = box_px.center() - Vec2::Constant(side / 2.0);
  const cv::Rect square(std::clamp(cvRound(corner.x()), 0, image.width - side),
                        std::clamp(cvRound(corner.y()), 0, image.height - side), side, side);
  cv::Mat small;
  cv::resize(view_of(image)(square), small, cv::Size(1, 1) * std::min(side, kMostSidePx), 0, 0, cv::INTER_AREA);
  cv::cvtColor(small, small, cv::COLOR_RGB2BGR);
  for (const int quality : {70, 40, 15, 1}) {
    std::vector<std::uint8_t> bytes;
    cv::imencode(".webp", small, bytes, {cv::IMWRITE_WEBP_QUALITY, quality});
    if (bytes.size() <= kMaxPictureBytes) return std::make_shared<const std::vector<std::uint8_t>>(std::move(bytes));
  }
  return nullptr;
}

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
