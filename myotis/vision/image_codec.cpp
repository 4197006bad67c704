#include "myotis/vision/image_codec.h"

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "myotis/vision/image_view.h"

namespace myotis {

std::optional<RgbImage> decode_image(std::string_view bytes) {
  try {
    const cv::Mat bgr = cv::imdecode(std::vector<std::uint8_t>(bytes.begin(), bytes.end()), cv::IMREAD_COLOR);
    cv::Mat rgb;
    cv::cvtColor(bgr, rgb, cv::COLOR_BGR2RGB);
    return image_from(rgb);
  } catch (const cv::Exception&) {
    return std::nullopt;
  }
}

std::string encode_png(const RgbImage& image) {
  cv::Mat bgr;
  cv::cvtColor(view_of(image), bgr, cv::COLOR_RGB2BGR);
  std::vector<std::uint8_t> bytes;
  cv::imencode(".png", bgr, bytes);
  return {bytes.begin(), bytes.end()};
}

}  // namespace myotis
