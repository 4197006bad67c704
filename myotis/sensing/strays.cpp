#include "myotis/sensing/strays.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// Beyond this, a rod's returns are too far apart to be told from chance.
constexpr float kRodRangeM = 12;
/// A rod that is nearly level crosses the rings far apart, so the search is this much wider than it is tall.
constexpr double kSidewaysReach = 1.6;
/// A return with this many of its eight neighbours nearer seems to come from behind a surface.
constexpr int kHidingNeighbours = 5;
/// There is interference when this share of the rays return from behind all eight of their neighbours.
constexpr double kInterferenceShare = 0.002;

/// Of a return that fewer than two neighbours agree with.
enum class Support : std::uint8_t {
  kSurface,
  /// One neighbour agrees.
  kThin,
  /// None agrees, but it stands in front of them as a rod would.
  kLonely,
  kNone,
};

/// The cells whose return fewer than two of the eight neighbours agree with.
std::vector<int> doubtful_cells(const RangeImage& image) {
  std::vector<int> doubtful;
  std::vector<int> row(image.columns());
  int* is_doubtful = row.data();
  const int columns = image.columns();
  for (int ring = 0; ring < image.rings(); ++ring) {
    const float* ranges = &image.ranges_m()[image.cell(ring, 0)];
    const float* below = ranges - image.stride();
    const float* above = ranges + image.stride();
#pragma omp simd
    for (int i = 0; i < columns; ++i) {
      const float range_m = ranges[i];
      const float tolerance_m = range_tolerance_m(range_m);
      const auto agrees = [=](float other_m) { return static_cast<int>(std::abs(other_m - range_m) < tolerance_m); };
      const int agreeing = agrees(ranges[i - 1]) + agrees(ranges[i + 1]) + agrees(below[i - 1]) + agrees(below[i]) +
                           agrees(below[i + 1]) + agrees(above[i - 1]) + agrees(above[i]) + agrees(above[i + 1]);
      is_doubtful[i] = static_cast<int>(agreeing < 2) & static_cast<int>(range_m > 0);
    }
    for (int i = 0; i < columns; ++i) {
      if (is_doubtful[i] != 0) doubtful.push_back(image.cell(ring, i));
    }
  }
  return doubtful;
}

/// How many of a return's eight neighbours are clearly nearer. Those without a return count if `black_hides`.
int hiding_neighbours(const RangeImage& image, int cell, bool black_hides) {
  const float* ranges = &image.ranges_m()[cell];
  const float nearer_m = ranges[0] - range_tolerance_m(ranges[0]);
  int hiding = 0;
  for (const int step : {1, image.stride() - 1, image.stride(), image.stride() + 1}) {
    for (const float other_m : {ranges[-step], ranges[step]}) {
      hiding += static_cast<int>(other_m > 0 ? other_m <= nearer_m : black_hides);
    }
  }
  return hiding;
}

bool shows_interference(const RangeImage& image, const std::vector<int>& doubtful) {
  const auto buried =
      std::ranges::count_if(doubtful, [&](int cell) { return hiding_neighbours(image, cell, false) == 8; });
  return static_cast<double>(buried) > kInterferenceShare * image.rings() * image.columns();
}

/// Under `interference`, a return amid black is taken for a stray: its ray would clear a way through a black wall.
Support support_of(const RangeImage& image, int cell, bool interference) {
  const float* ranges = &image.ranges_m()[cell];
  const float range_m = ranges[0];
  const float tolerance_m = range_tolerance_m(range_m);
  int agreeing = 0;
  for (const int step : {1, image.stride() - 1, image.stride(), image.stride() + 1}) {
    const float a_m = ranges[-step];
    const float b_m = ranges[step];
    // At a grazing angle the neighbours' ranges differ a lot, but the return lies in line with theirs.
    if (a_m > 0 && b_m > 0 && std::abs(range_between_m(a_m, b_m) - range_m) < tolerance_m) return Support::kSurface;
    for (const float other_m : {a_m, b_m}) agreeing += static_cast<int>(std::abs(other_m - range_m) < tolerance_m);
  }
  if (hiding_neighbours(image, cell, interference) >= kHidingNeighbours) return Support::kNone;
  if (agreeing > 0) return Support::kThin;
  return range_m < kRodRangeM ? Support::kLonely : Support::kNone;
}

/// Whether another thin or lonely return could lie on one rod with this one. The further a rod, the more rays miss it
/// between two that hit, so the search widens with range.
bool has_rod_partner(const RangeImage& image, const Lidar& lidar, const std::vector<Support>& supports, int cell) {
  const double range_m = image.ranges_m()[cell];
  const double ring_rad = ring_spacing(lidar);
  const double column_rad = 2 * kPi / image.columns();
  const double reach_rad = ring_rad * (1.5 + 0.35 * range_m);
  const int ring_reach = static_cast<int>(reach_rad / ring_rad);
  const int column_reach = std::min(static_cast<int>(kSidewaysReach * reach_rad / column_rad), image.columns() / 2);
  const int own_ring = image.ring_of(cell);
  const int own_column = image.column_of(cell);
  for (int ring = std::max(own_ring - ring_reach, 0); ring <= std::min(own_ring + ring_reach, image.rings() - 1);
       ++ring) {
    for (int shift = -column_reach; shift <= column_reach; ++shift) {
      const int column = own_column + shift;
      const int other = image.cell(ring, column + (column < 0                  ? image.columns()
                                                   : column >= image.columns() ? -image.columns()
                                                                               : 0));
      if ((supports[other] != Support::kThin && supports[other] != Support::kLonely) || other == cell) continue;
      const double apart_m = range_m * std::sqrt(square((ring - own_ring) * ring_rad) + square(shift * column_rad));
      if (std::abs(image.ranges_m()[other] - range_m) < range_tolerance_m(0) + apart_m) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<std::uint8_t> find_strays(const RangeImage& image, const Lidar& lidar) {
  const std::vector<int> doubtful = doubtful_cells(image);
  std::vector<Support> supports(image.ranges_m().size(), Support::kSurface);
  const bool interference = shows_interference(image, doubtful);
  for (const int cell : doubtful) supports[cell] = support_of(image, cell, interference);
  std::vector<std::uint8_t> strays(supports.size());
  for (const int cell : doubtful) {
    strays[cell] = supports[cell] == Support::kNone ||
                   (supports[cell] == Support::kLonely && !has_rod_partner(image, lidar, supports, cell));
  }
  return strays;
}

}  // namespace myotis
