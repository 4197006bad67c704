#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/geometry.h"

// What each family of networks takes in and gives out.
namespace myotis {

enum class NetworkFormat { kMyotis, kYoloX, kYoloV5, kYoloV8 };

/// The sides of every family's input are multiples of this.
inline constexpr int kNetworkGridPx = 32;

struct NetworkOutput {
  /// The width and height of the input that it answers.
  Eigen::Vector2i input_px;
  std::vector<int> shape;
  std::span<const float> values;
};

/// Nothing if no family has an output of this shape.
std::optional<NetworkFormat> format_of(const NetworkOutput& output);
int class_count_of(NetworkFormat format, const NetworkOutput& output);

struct InputEncoding {
  /// The number for each byte.
  std::array<float, 256> levels{};
  bool blue_first = false;
  /// The number for what lies beyond the image.
  float padding = 0;
};

InputEncoding input_encoding_of(NetworkFormat format);

struct NumberedBox {
  /// The network's own.
  int class_number = 0;
  double score = 0;
  /// In the input's pixels.
  Eigen::AlignedBox2d box_px;
};

/// Every box that scores `min_score` or more. Several will lie on one object.
std::vector<NumberedBox> decode_boxes(NetworkFormat format, const NetworkOutput& output, double min_score);

}  // namespace myotis
