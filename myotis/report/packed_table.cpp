#include "myotis/report/packed_table.h"

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <new>

#include "myotis/report/markup.h"

namespace myotis::html {
namespace {

std::vector<std::uint8_t> deflated(const std::vector<std::uint8_t>& bytes) {
  constexpr int kQuickLevel = 3;
  uLongf size = compressBound(bytes.size());
  std::vector<std::uint8_t> stream(size);
  if (compress2(stream.data(), &size, bytes.data(), bytes.size(), kQuickLevel) != Z_OK) throw std::bad_alloc();
  stream.resize(size);
  return stream;
}

PackedTable::Column append_column(const std::vector<float>& values, double step, std::vector<std::uint8_t>& bytes) {
  if (values.empty()) return {0, step};
  const auto [least, most] = std::ranges::minmax(values);
  const double needed_step = (double{most} - least) / std::numeric_limits<std::uint16_t>::max();
  const PackedTable::Column column{least, std::max(step, needed_step)};

  const std::size_t start = bytes.size();
  bytes.resize(start + 2 * values.size());
  long previous = 0;
  for (std::size_t row = 0; row < values.size(); ++row) {
    const long count = std::lrint((values[row] - column.offset) / column.step);
    const auto change = static_cast<std::uint16_t>(count - previous);
    bytes[start + row] = change & 0xff;
    bytes[start + values.size() + row] = change >> 8;
    previous = count;
  }
  return column;
}

}  // namespace

PackedTable pack_table(std::size_t rows, const std::vector<double>& steps,
                       const std::function<void(std::size_t, std::span<float>)>& fill) {
  PackedTable table;
  std::vector<std::vector<float>> columns(steps.size());
  std::vector<float> values(steps.size());
  for (std::size_t row = 0; row < rows; ++row) {
    fill(row, values);
    if (!std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) continue;
    for (std::size_t i = 0; i < values.size(); ++i) columns[i].push_back(values[i]);
    ++table.rows;
  }
  std::vector<std::uint8_t> bytes;
  for (std::size_t i = 0; i < steps.size(); ++i) table.columns.push_back(append_column(columns[i], steps[i], bytes));
  table.data = base64(deflated(bytes));
  return table;
}

}  // namespace myotis::html
