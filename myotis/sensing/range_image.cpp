#include "myotis/sensing/range_image.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

namespace myotis {
namespace {

constexpr auto kPiF = static_cast<float>(kPi);

/// atan2 within 0.0002 rad, in a form that compilers vectorise.
inline float quick_atan2(float y, float x) {
  const float across = std::abs(y);
  const float along = std::abs(x);
  const float t = (across - along) / (across + along + 1e-20F);
  const float s = t * t;
  const float angle = kPiF / 4 + t * (0.9992138F + s * (-0.3211750F + s * (0.1462645F - s * 0.0389865F)));
  return std::copysign(kPiF / 2 + std::copysign(kPiF / 2 - angle, -x), y);
}

/// Where the rays lie within their columns, -0.5..0.5. Cells centred on that keep each ray clear of their borders.
float column_phase(std::span<const LidarPoint> points, int columns) {
  std::complex<double> sum;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 31) {
    sum += std::polar(1.0, columns * static_cast<double>(std::atan2(points[i].position.y(), points[i].position.x())));
  }
  return static_cast<float>(std::arg(sum) / (2 * kPi));
}

}  // namespace

RangeImage::RangeImage(std::span<const LidarPoint> points, const Lidar& lidar)
    : rings_(lidar.rings), columns_(lidar.columns), ranges_m_((rings_ + 2) * stride()), cells_(points.size()) {
  const auto columns = static_cast<float>(columns_);
  const auto top_ring = static_cast<float>(rings_ - 1);
  const auto row_length = static_cast<float>(stride());
  const auto rings_per_rad = static_cast<float>(1 / ring_spacing(lidar));
  const float columns_per_rad = columns / (2 * kPiF);
  const float column_offset = columns + 0.5F - column_phase(points, columns_);

  constexpr std::size_t kBatch = 256;
  std::array<float, kBatch> x;
  std::array<float, kBatch> y;
  std::array<float, kBatch> z;
  std::array<float, kBatch> range_m;
  for (std::size_t first = 0; first < points.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, points.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const float* position = points[first + i].position.data();
      x[i] = position[0];
      y[i] = position[1];
      z[i] = position[2];
    }
    int* cells = &cells_[first];
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      const float level_squared = x[i] * x[i] + y[i] * y[i];
      range_m[i] = std::sqrt(level_squared + z[i] * z[i]);
      float ring = quick_atan2(z[i], std::sqrt(level_squared)) * rings_per_rad + top_ring / 2 + 0.5F;
      ring = ring < 0 ? 0 : ring;
      ring = ring > top_ring ? top_ring : ring;
      float column = quick_atan2(y[i], x[i]) * columns_per_rad + column_offset;
      column -= column >= columns ? columns : 0;
      cells[i] =
          static_cast<int>(static_cast<float>(static_cast<int>(ring) + 1) * row_length) + static_cast<int>(column) + 1;
    }
    for (std::size_t i = 0; i < count; ++i) ranges_m_[cells[i]] = range_m[i];
  }
  for (int ring = 0; ring < rings_; ++ring) {
    ranges_m_[cell(ring, -1)] = ranges_m_[cell(ring, columns_ - 1)];
    ranges_m_[cell(ring, columns_)] = ranges_m_[cell(ring, 0)];
  }
}

}  // namespace myotis
