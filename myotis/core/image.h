#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

struct RgbImage {
  int width = 0;
  int height = 0;
  /// Red, green and blue of each pixel, row by row from the top.
  std::vector<std::uint8_t> bytes;

  bool well_formed() const { return width > 0 && height > 0 && bytes.size() == std::size_t{3} * width * height; }
};

struct CameraImage {
  Time time;
  /// Index into Rig::colour_cameras.
  int camera = 0;
  RgbImage pixels;
};

}  // namespace myotis
