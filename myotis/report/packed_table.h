#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace myotis::html {

/// Rows of numbers, packed for the viewer in at most a little over 2 bytes a number.
struct PackedTable {
  /// A number is its column's `offset` plus 0 to 65,535 of its `step`s.
  struct Column {
    double offset = 0;
    double step = 1;
  };

  std::size_t rows = 0;
  std::vector<Column> columns;
  /// Base64 of a zlib stream. For each column it holds how the count of steps changes from row to row, modulo 65,536:
  /// the low bytes of all rows, then the high bytes.
  std::string data;
};

/// `fill(row, values)` gives a row's numbers; a row with one that is not finite is left out. A column gets a coarser
/// step than the one asked for if its range needs it.
PackedTable pack_table(std::size_t rows, const std::vector<double>& steps,
                       const std::function<void(std::size_t, std::span<float>)>& fill);

}  // namespace myotis::html
