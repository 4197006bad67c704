#include "myotis/vision/network_formats.h"

#include <cmath>

namespace myotis {
namespace {

using enum NetworkFormat;

constexpr int kOwnStridePx = 8;
constexpr std::array kYoloStridesPx{8, 16, 32};
constexpr int kYoloV5Anchors = 3;
/// Centre and size.
constexpr int kBoxNumbers = 4;

int yolo_cells(const Eigen::Vector2i& input_px) {
  int cells = 0;
  for (const int stride : kYoloStridesPx) cells += (input_px / stride).prod();
  return cells;
}

/// YOLOX and Myotis give a box from a cell's corner or centre, in cells, with the log of its size.
Eigen::Vector4d box_from_cell(const Eigen::Vector4d& raw, int cell, int columns, double origin, double stride_px) {
  const int row = cell / columns;
  return stride_px *
         Eigen::Vector4d(raw[0] + origin + cell % columns, raw[1] + origin + row, std::exp(raw[2]), std::exp(raw[3]));
}

Eigen::Vector4d centre_and_size(NetworkFormat format, const Eigen::Vector4d& raw, int cell,
                                const Eigen::Vector2i& input_px) {
  if (format == kMyotis) return box_from_cell(raw, cell, input_px.x() / kOwnStridePx, 0.5, kOwnStridePx);
  if (format != kYoloX) return raw;
  std::size_t level = 0;
  for (; cell >= (input_px / kYoloStridesPx.at(level)).prod(); ++level) {
    cell -= (input_px / kYoloStridesPx[level]).prod();
  }
  return box_from_cell(raw, cell, input_px.x() / kYoloStridesPx[level], 0, kYoloStridesPx[level]);
}

bool has_objectness(NetworkFormat format) { return format == kYoloX || format == kYoloV5; }

}  // namespace

std::optional<NetworkFormat> format_of(const NetworkOutput& output) {
  const std::vector<int>& shape = output.shape;
  if (shape.size() == 4 && shape[1] > kBoxNumbers &&
      kOwnStridePx * Eigen::Vector2i(shape[3], shape[2]) == output.input_px) {
    return kMyotis;
  }
  if (shape.size() != 3) return std::nullopt;
  const int cells = yolo_cells(output.input_px);
  if (shape[2] == cells && shape[1] > kBoxNumbers) return kYoloV8;
  if (shape[1] == cells && shape[2] > kBoxNumbers + 1) return kYoloX;
  if (shape[1] == kYoloV5Anchors * cells && shape[2] > kBoxNumbers + 1) return kYoloV5;
  return std::nullopt;
}

int class_count_of(NetworkFormat format, const NetworkOutput& output) {
  return has_objectness(format) ? output.shape[2] - kBoxNumbers - 1 : output.shape[1] - kBoxNumbers;
}

InputEncoding input_encoding_of(NetworkFormat format) {
  constexpr std::size_t kYoloPadding = 114;
  InputEncoding encoding{.blue_first = format == kYoloX};
  for (float byte = 0; float& level : encoding.levels) {
    // training/network.py has the same table.
    level = format == kMyotis ? std::log((byte + 12) / 80) : format == kYoloX ? byte : byte / 255;
    ++byte;
  }
  encoding.padding = encoding.levels[format == kMyotis ? 0 : kYoloPadding];
  return encoding;
}

std::vector<NumberedBox> decode_boxes(NetworkFormat format, const NetworkOutput& output, double min_score) {
  const int classes = class_count_of(format, output);
  const int numbers = classes + kBoxNumbers + (has_objectness(format) ? 1 : 0);
  const int cells = static_cast<int>(output.values.size()) / numbers;
  const auto number = [&](int cell, int index) -> double {
    return output.values[has_objectness(format) ? cell * numbers + index : index * cells + cell];
  };
  // Myotis gives logits, and the classes before the box.
  const bool own = format == kMyotis;
  const int first_class = own ? 0 : numbers - classes;
  const int first_of_box = own ? classes : 0;
  const double least = own ? std::log(min_score / (1 - min_score)) : min_score;

  std::vector<NumberedBox> boxes;
  for (int cell = 0; cell < cells; ++cell) {
    const double objectness = has_objectness(format) ? number(cell, kBoxNumbers) : 1;
    for (int class_number = 0; class_number < classes; ++class_number) {
      const double strength = objectness * number(cell, first_class + class_number);
      if (!(strength >= least)) continue;
      Eigen::Vector4d box;
      for (int i = 0; i < kBoxNumbers; ++i) box[i] = number(cell, first_of_box + i);
      box = centre_and_size(format, box, cell, output.input_px);
      if (!box.allFinite()) continue;
      boxes.push_back({class_number,
                       own ? 1 / (1 + std::exp(-strength)) : strength,
                       {box.head<2>() - box.tail<2>() / 2, box.head<2>() + box.tail<2>() / 2}});
    }
  }
  return boxes;
}

}  // namespace myotis
