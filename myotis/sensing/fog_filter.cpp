#include "myotis/sensing/fog_filter.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// Fog is looked for in tiles of the image.
constexpr int kTileColumns = 16;
constexpr int kTileRings = 2;
constexpr int kLeastSpecksInTile = 4;
constexpr int kLeastHazyTiles = 3;
/// Within so many rays to either side, one all but surely gets through.
constexpr int kPiercingColumns = 9;
constexpr int kUprightRings = 3;
constexpr int kLeastUprightReturns = 3;
constexpr int kSupportColumns = 5;
constexpr int kLeastSupport = 3;
/// What a slanting surface adds to the range from one ray to the next, as a share of it.
constexpr float kSlantPerColumn = 0.012F;
constexpr float kSlantPerRing = 0.04F;
/// A return with others this far behind it is no noise on a surface.
constexpr float kSurelyFogM = 0.5F;

float surface_band_m(float range_m) { return 0.07F + 0.01F * range_m; }

class FogJudge {
 public:
  explicit FogJudge(const RangeImage& image)
      : image_(image),
        tiles_across_((image.columns() + kTileColumns - 1) / kTileColumns),
        tiles_up_((image.rings() + kTileRings - 1) / kTileRings),
        specks_(static_cast<std::size_t>(tiles_across_) * tiles_up_) {}

  /// False if no part of the image is hazy.
  bool count_specks() {
    for (int ring = 0; ring < image_.rings(); ++ring) {
      for (int column = 0; column < image_.columns(); ++column) {
        if (is_speck(image_.cell(ring, column))) ++specks_[ring / kTileRings * tiles_across_ + column / kTileColumns];
      }
    }
    return std::ranges::count_if(specks_, [](int specks) { return specks >= kLeastSpecksInTile; }) >= kLeastHazyTiles;
  }

  std::vector<FogVerdict> verdicts(bool all_round) const {
    std::vector<FogVerdict> verdicts(image_.ranges_m().size(), FogVerdict::kClear);
    for (int ring = 0; ring < image_.rings(); ++ring) {
      for (int column = 0; column < image_.columns(); ++column) {
        if (range_m(ring, column) == 0 || !(all_round || is_near_haze(ring, column))) continue;
        verdicts[image_.cell(ring, column)] = by_depth(ring, column);
      }
    }
    std::vector<FogVerdict> supported = verdicts;
    for (int cell = 0; cell < std::ssize(verdicts); ++cell) {
      if (verdicts[cell] == FogVerdict::kSolid && !has_support(verdicts, image_.ring_of(cell), image_.column_of(cell)))
        supported[cell] = FogVerdict::kUnsure;
    }
    return supported;
  }

 private:
  int wrapped_cell(int ring, int column) const {
    return image_.cell(ring, (column + image_.columns()) % image_.columns());
  }
  float range_m(int ring, int column) const {
    return ring < 0 || ring >= image_.rings() ? 0 : image_.ranges_m()[wrapped_cell(ring, column)];
  }

  /// It stands before both its neighbours, and unlike a rod does not go on in the next rings.
  bool is_speck(int cell) const {
    const float* ranges = &image_.ranges_m()[cell];
    const float own_m = ranges[0];
    if (std::min(ranges[-1], ranges[1]) < own_m + range_tolerance_m(own_m) || own_m == 0) return false;
    const auto agrees = [&](int step) {
      return std::min(std::abs(ranges[step] - own_m), std::abs(ranges[-step] - own_m)) < surface_band_m(own_m);
    };
    return !agrees(image_.stride() - 1) && !agrees(image_.stride()) && !agrees(image_.stride() + 1);
  }

  /// Two hazy tiles, lest one come about by chance.
  bool is_near_haze(int ring, int column) const {
    int hazy = 0;
    for (int up = std::max(ring / kTileRings - 1, 0); up <= std::min(ring / kTileRings + 1, tiles_up_ - 1); ++up) {
      for (int step = -1; step <= 1; ++step) {
        const int across = (column / kTileColumns + step + tiles_across_) % tiles_across_;
        hazy += static_cast<int>(specks_[up * tiles_across_ + across] >= kLeastSpecksInTile);
      }
    }
    return hazy >= 2;
  }

  FogVerdict by_depth(int ring, int column) const {
    float left_m = 0;
    float right_m = 0;
    for (int step = 1; step <= kPiercingColumns; ++step) {
      left_m = std::max(left_m, range_m(ring, column - step));
      right_m = std::max(right_m, range_m(ring, column + step));
    }
    const float own_m = range_m(ring, column);
    const float behind_m = std::min(left_m, right_m) - own_m;
    if (behind_m < surface_band_m(own_m) || is_upright(ring, column)) return FogVerdict::kSolid;
    return behind_m > kSurelyFogM ? FogVerdict::kFog : FogVerdict::kUnsure;
  }

  /// As a post or a corner is: no ray of its column gets past it.
  bool is_upright(int ring, int column) const {
    const float own_m = range_m(ring, column);
    int agreeing = 0;
    for (int step = -kUprightRings; step <= kUprightRings; ++step) {
      const float behind_m = range_m(ring + step, column) - own_m;
      if (behind_m > range_tolerance_m(own_m)) return false;
      agreeing += static_cast<int>(step != 0 && std::abs(behind_m) < surface_band_m(own_m));
    }
    return agreeing >= kLeastUprightReturns;
  }

  bool has_support(const std::vector<FogVerdict>& verdicts, int ring, int column) const {
    const float own_m = range_m(ring, column);
    int agreeing = -1;
    for (int other = std::max(ring - 1, 0); other <= std::min(ring + 1, image_.rings() - 1); ++other) {
      for (int step = -kSupportColumns; step <= kSupportColumns; ++step) {
        const int cell = wrapped_cell(other, column + step);
        const float slant = kSlantPerColumn * std::abs(step) + kSlantPerRing * std::abs(other - ring);
        agreeing += static_cast<int>(verdicts[cell] <= FogVerdict::kSolid &&
                                     std::abs(image_.ranges_m()[cell] - own_m) < surface_band_m(own_m) + slant * own_m);
      }
    }
    return agreeing >= kLeastSupport;
  }

  const RangeImage& image_;
  int tiles_across_;
  int tiles_up_;
  std::vector<int> specks_;
};

}  // namespace

std::vector<FogVerdict> judge_fog(const RangeImage& image, bool all_round) {
  if (image.columns() < kTileColumns) return {};
  FogJudge judge(image);
  return all_round || judge.count_specks() ? judge.verdicts(all_round) : std::vector<FogVerdict>();
}

}  // namespace myotis
