#include "myotis/vision/artifact_detector.h"

#include <fmt/format.h>

#include <opencv2/core/utils/logger.hpp>
#include <opencv2/dnn.hpp>
#include <opencv2/imgproc.hpp>

#include "myotis/core/errors.h"
#include "myotis/vision/image_view.h"
#include "myotis/vision/merge_boxes.h"
#include "myotis/vision/network_formats.h"

namespace myotis {
namespace {

/// Of a YOLO that does not state its own.
constexpr int kUsualYoloSidePx = 640;
/// Larger images are shrunk to this many pixels, which bounds the memory.
constexpr double kMostInputPixels = 5e6;
/// The network sees an artifact of over some 100 pixels in pieces, so it looks again at a copy of half the size if a
/// box is this large, or the image larger than a UAV's. From that copy it takes only the large boxes.
constexpr double kLargeBoxPx = 60;
constexpr double kCameraSizedPx = 520;
constexpr double kLeastInCopyPx = 40;
/// OpenCV plans its memory anew whenever the input's size changes, so each size keeps a network, up to so many.
constexpr std::size_t kMaxInputSizes = 6;

double length_px_of(const Detection& box) { return box.box_px.sizes().maxCoeff(); }

/// UAVs already run side by side, and a failure becomes an exception.
void make_opencv_serial_and_quiet() {
  [[maybe_unused]] static const bool kDone = [] {
    cv::setNumThreads(0);
    cv::utils::logging::setLogLevel(cv::utils::logging::LOG_LEVEL_SILENT);
    return true;
  }();
}

std::optional<cv::Size> stated_input_of(const cv::dnn::Net& net) {
  std::vector<cv::dnn::MatShape> inputs;
  std::vector<cv::dnn::MatShape> outputs;
  try {
    net.getLayerShapes(cv::dnn::MatShape(), 0, inputs, outputs);
  } catch (const cv::Exception&) {
    return std::nullopt;
  }
  if (inputs.empty() || inputs[0].size() != 4 || inputs[0][2] < 1 || inputs[0][3] < 1) return std::nullopt;
  return cv::Size(inputs[0][3], inputs[0][2]);
}

}  // namespace

struct ArtifactDetector::Engine {
  double min_score = 0;
  std::map<int, ArtifactClass> classes;
  std::string onnx;
  /// By the input's width and height.
  std::map<std::pair<int, int>, cv::dnn::Net> nets;
  NetworkFormat format = NetworkFormat::kMyotis;
  InputEncoding encoding;
  /// Nothing if it takes any size.
  std::optional<cv::Size> fixed_input;
  cv::Mat input;
  cv::Mat output;

  cv::dnn::Net read_net() const { return cv::dnn::readNetFromONNX(onnx.data(), onnx.size()); }

  cv::dnn::Net& net_for(const cv::Size& size) {
    const std::pair key(size.width, size.height);
    if (const auto found = nets.find(key); found != nets.end()) return found->second;
    if (nets.size() == kMaxInputSizes) nets.clear();
    return nets.emplace(key, read_net()).first->second;
  }

  void load(const DetectorNetwork& network) {
    onnx = network.onnx;
    const cv::Size size = stated_input_of(read_net()).value_or(cv::Size(kUsualYoloSidePx, kUsualYoloSidePx));
    if (1.0 * size.width * size.height > kMostInputPixels) {
      throw InputError(fmt::format("{}: its input of {}x{} is over {} million pixels; export it with a smaller one",
                                   network.name, size.width, size.height, kMostInputPixels / 1e6));
    }
    const NetworkOutput trial = run(cv::Mat(), size);
    const std::optional<NetworkFormat> known = format_of(trial);
    if (!known) {
      throw InputError(
          fmt::format("{}: its output of {} is not that of Myotis, YOLOX, YOLOv5 or YOLOv8; export one of "
                      "those, without non-maximum suppression",
                      network.name, fmt::join(trial.shape, "x")));
    }
    format = *known;
    encoding = input_encoding_of(format);
    if (format != NetworkFormat::kMyotis) fixed_input = size;
    map_classes(network, class_count_of(format, trial));
    if (!fixed_input) nets.clear();
  }

  void map_classes(const DetectorNetwork& network, int count) {
    classes = network.classes;
    if (classes.empty()) {
      if (count != kArtifactClassCount || format != NetworkFormat::kMyotis) {
        throw InputError(fmt::format("{}: does not say which of its {} classes are artifacts; give a class map",
                                     network.name, count));
      }
      for (int i = 0; i < count; ++i) classes[i] = static_cast<ArtifactClass>(i);
    }
    if (const int last = classes.rbegin()->first; last >= count) {
      throw InputError(fmt::format("{}: has classes 0 to {}, but its class map names {}; correct the map", network.name,
                                   count - 1, last));
    }
  }

  /// The image lies in the top left corner of the input.
  NetworkOutput run(const cv::Mat& rgb, const cv::Size& size) {
    input.create(std::vector{1, 3, size.height, size.width}, CV_32F);
    for (int channel = 0; channel < 3; ++channel) {
      const int source = encoding.blue_first ? 2 - channel : channel;
      for (int y = 0; y < size.height; ++y) {
        auto* levels = input.ptr<float>(0, channel, y);
        const int columns = y < rgb.rows ? rgb.cols : 0;
        const auto* pixels = y < rgb.rows ? rgb.ptr<cv::Vec3b>(y) : nullptr;
        for (int x = 0; x < columns; ++x) levels[x] = encoding.levels[pixels[x][source]];
        std::fill(levels + columns, levels + size.width, encoding.padding);
      }
    }
    cv::dnn::Net& net = net_for(size);
    net.setInput(input);
    output = net.forward();
    return {
        {size.width, size.height}, {output.size.p, output.size.p + output.dims}, {output.ptr<float>(), output.total()}};
  }

  double largest_scale(const RgbImage& image) const {
    if (!fixed_input) return std::min(1.0, std::sqrt(kMostInputPixels / image.width / image.height));
    return std::min(1.0 * fixed_input->width / image.width, 1.0 * fixed_input->height / image.height);
  }

  /// Not yet merged.
  std::vector<Detection> boxes_at(const RgbImage& image, double scale) {
    const cv::Size size(std::max(cvRound(scale * image.width), 1), std::max(cvRound(scale * image.height), 1));
    cv::Mat scaled;
    cv::resize(view_of(image), scaled, size, 0, 0, scale < 1 ? cv::INTER_AREA : cv::INTER_LINEAR);
    const auto padded = [](int side_px) { return static_cast<int>(cv::alignSize(side_px, kNetworkGridPx)); };
    const NetworkOutput answer = run(scaled, fixed_input.value_or(cv::Size(padded(size.width), padded(size.height))));

    const Vec2 whole(image.width, image.height);
    const Vec2 stretch = whole.cwiseQuotient(Vec2(size.width, size.height));
    std::vector<Detection> boxes;
    for (const auto& [class_number, score, box_px] : decode_boxes(format, answer, min_score)) {
      const auto kind = classes.find(class_number);
      const Eigen::AlignedBox2d box(box_px.min().cwiseProduct(stretch).cwiseMax(0),
                                    box_px.max().cwiseProduct(stretch).cwiseMin(whole));
      if (kind != classes.end() && box.sizes().minCoeff() >= 1) boxes.push_back({kind->second, score, box});
    }
    return boxes;
  }
};

ArtifactDetector::ArtifactDetector(const DetectorNetwork& network, const VisionSettings& settings)
    : engine_(std::make_unique<Engine>(Engine{settings.min_score})) {
  make_opencv_serial_and_quiet();
  try {
    engine_->load(network);
  } catch (const cv::Exception& error) {
    throw InputError(
        fmt::format("{}: OpenCV {} cannot run it ({}); export it as ONNX with opset 10 to 12 and a fixed size",
                    network.name, CV_VERSION, error.err.substr(0, error.err.find('\n'))));
  }
}

ArtifactDetector::ArtifactDetector(ArtifactDetector&&) noexcept = default;
ArtifactDetector::~ArtifactDetector() = default;

std::vector<Detection> ArtifactDetector::detect(const RgbImage& image) {
  double scale = engine_->largest_scale(image);
  std::vector<Detection> boxes = merge_boxes(engine_->boxes_at(image, scale));
  if (engine_->fixed_input) return boxes;
  const auto may_be_part_of_more = [&](const Detection& box) { return scale * length_px_of(box) >= kLargeBoxPx; };
  while (scale * std::max(image.width, image.height) > kCameraSizedPx ||
         std::ranges::any_of(boxes, may_be_part_of_more)) {
    scale /= 2;
    std::vector<Detection> wholes = merge_boxes(engine_->boxes_at(image, scale));
    std::erase_if(wholes, [&](const Detection& box) { return scale * length_px_of(box) < kLeastInCopyPx; });
    boxes = replace_parts(std::move(boxes), wholes);
  }
  return boxes;
}

}  // namespace myotis
