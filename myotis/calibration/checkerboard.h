#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// A board's frame has its origin at the pattern's centre, and x along a row of corners.
struct Checkerboard {
  /// Of inner corners, where four squares meet.
  int columns = 0;
  int rows = 0;
  double square_m = 1;

  /// Row by row.
  std::vector<Vec3> corners() const;
};

struct BoardPhoto {
  int width = 0;
  int height = 0;
  /// In the order of Checkerboard::corners(), from either end; empty unless all are seen. As in Camera, the first
  /// pixel covers 0..1.
  std::vector<Vec2> corners_px;
};

/// Searches the bytes of an image file. Nothing if they cannot be decoded.
std::optional<BoardPhoto> find_board_in_photo(std::string_view image_file_bytes, const Checkerboard& board);

}  // namespace myotis
