#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "myotis/mapping/dense_map.h"

namespace myotis {
namespace {

/// A ray counts against an occupied cell when it passes this close to the cell's returns...
constexpr float kPassingM = 0.035F;
/// ...and ends further behind them than noise explains.
constexpr float kNoiseM = 0.06F;
constexpr float kNoiseShare = 0.025F;

constexpr std::array<CellIndex, 4> kLevelDiagonals{{{2, 2, 0}, {2, -2, 0}, {-2, 2, 0}, {-2, -2, 0}}};

constexpr int kMeanWindow = 24;
/// Returns in cells that are occupied already only sharpen them; readers need not hear of that each time.
constexpr std::uint32_t kSettlingRevisions = 15;
constexpr float kFineRangeM = 4;
/// Positions are marched in cells, with this many bits after the point.
constexpr int kFraction = 16;
constexpr float kFixedOne = 1 << kFraction;

}  // namespace

/// One reading's update. It works in cells, counted from the corner of a window of blocks around the sensor.
class DenseMap::Insertion {
 public:
  Insertion(DenseMap& map, const Vec3& origin, double reach_m) : map_(map) {
    const int half = static_cast<int>(std::ceil(reach_m / map.block_m())) + 1;
    bits_ = std::bit_width(static_cast<unsigned>(2 * half));
    map.window_.resize(std::max(map.window_.size(), std::size_t{1} << 3 * bits_));
    corner_ = BlockIndex::containing(origin, 1 / map.block_m()) + BlockIndex{-half, -half, -half};
    origin_ = (origin * map.cells_per_metre_ - corner_.corner() * kBlockSide).cast<float>();
    ++map.revision_;
  }

  Insertion(const Insertion&) = delete;
  Insertion& operator=(const Insertion&) = delete;

  ~Insertion() {
    for (const auto& [place, index] : opened_) {
      DenseBlock& block = *std::exchange(map_.window_[place], nullptr);
      block.updated = {};
      if (std::exchange(block.revealed, false)) map_.revise_around(index);
    }
  }

  /// Whether a return at `offset` cells from the sensor fell into a free cell that has open space around it.
  bool intrudes(const Vec3f& offset) {
    const CellIndex cell = truncated(origin_ + offset);
    if (odds_at(cell) > kMinOdds) return false;
    int occupied = 0;
    for (int side = 0; side < 6; ++side) {
      const CellIndex step = CellIndex::towards(side);
      const int near = odds_at(cell + step + step);
      const int far = odds_at(cell + step + step + step);
      // Behind a wall, and so behind a rib on it, all is unknown.
      if (near == 0 || far == 0 || (near > 0 && odds_at(cell + step + step + step + step) == 0)) return false;
      occupied += static_cast<int>(near > 0 || far > 0);
    }
    // So it is behind a corner that points along an axis, whose tip lies in a cell that rays mostly pass.
    const auto is_unknown = [&](const CellIndex& step) { return odds_at(cell + step) == 0; };
    return occupied <= 2 && std::ranges::none_of(kLevelDiagonals, is_unknown);
  }

  /// Records a return. True for the first one in its cell.
  bool hit(const Vec3f& offset, bool near) {
    const Vec3f scaled = (origin_ + offset) * 256;
    const CellIndex fixed = truncated(scaled);
    const CellIndex cell{fixed.x >> 8, fixed.y >> 8, fixed.z >> 8};
    DenseBlock& block = block_at(cell);
    const int slot = slot_of(cell);
    if (!block.hits) block.hits = std::make_unique<std::array<HitMean, kBlockCells>>();
    if (near && block.fine) {
      std::uint16_t& count = (*block.fine)[slot][(fixed.x >> 6 & 3) | (fixed.y >> 4 & 12) | (fixed.z >> 2 & 48)];
      if (count < UINT16_MAX) ++count;
    }
    const bool first = !block.updated.has(slot);
    if (!first) return false;

    add_to_mean((*block.hits)[slot], {fixed.x & 255, fixed.y & 255, fixed.z & 255});
    const std::int8_t odds = block.odds[slot];
    block.odds[slot] = static_cast<std::int8_t>(std::min(std::max<int>(odds, 0) + kHitOdds, kMaxOdds));
    block.revealed |= odds == 0;
    block.free.remove(slot);
    block.occupied.add(slot);
    block.shares.back().set_occupied(slot);
    block.updated.add(slot);
    if (odds <= 0 || map_.revision_ - block.revision > kSettlingRevisions) block.revision = map_.revision_;
    return true;
  }

  /// Clears the cells along a ray that returned from `range` cells away, as far as `length`: one cell for each step
  /// along the ray's main axis.
  void clear(const Vec3f& direction, float range, float length) {
    const float steps_per_cell = direction.cwiseAbs().maxCoeff();
    const CellIndex step = truncated(direction * (kFixedOne / steps_per_cell));
    CellIndex fixed = truncated(origin_ * kFixedOne);
    for (int left = static_cast<int>(length * steps_per_cell); left > 0; --left) {
      fixed = fixed + step;
      const CellIndex cell{fixed.x >> kFraction, fixed.y >> kFraction, fixed.z >> kFraction};
      DenseBlock& block = block_at(cell);
      if (block.odds[slot_of(cell)] != kMinOdds) miss(block, cell, direction, range);
    }
  }

 private:
  static CellIndex truncated(const Vec3f& point) {
    return {static_cast<int>(point.x()), static_cast<int>(point.y()), static_cast<int>(point.z())};
  }

  static void add_to_mean(HitMean& mean, const std::array<int, 3>& at) {
    if (mean.count < kMeanWindow) ++mean.count;
    const float share = 1.0F / mean.count;
    for (int axis = 0; axis < 3; ++axis) {
      const float moved = mean.at[axis] + share * (at[axis] - mean.at[axis]) + 0.5F;
      mean.at[axis] = static_cast<std::uint8_t>(moved);
    }
  }

  DenseBlock& block_at(const CellIndex& cell) {
    const int place = cell.x >> 3 | (cell.y >> 3 | cell.z >> 3 << bits_) << bits_;
    DenseBlock* block = map_.window_[place];
    return block != nullptr ? *block : open(place, cell);
  }

  [[gnu::noinline]] DenseBlock& open(int place, const CellIndex& cell) {
    opened_.emplace_back(place, corner_ + block_of(cell));
    return *(map_.window_[place] = &map_.block_to_observe(opened_.back().second));
  }

  int odds_at(const CellIndex& cell) { return block_at(cell).odds[slot_of(cell)]; }

  bool passes_returns(const HitMean& mean, const CellIndex& cell, const Vec3f& direction, float range) const {
    const auto per_metre = static_cast<float>(map_.cells_per_metre_);
    const Vec3f to_mean = cell.corner().cast<float>() + mean.offset() - origin_;
    const float along = to_mean.dot(direction);
    return range - along > kNoiseM * per_metre + kNoiseShare * range &&
           (to_mean - along * direction).squaredNorm() < kPassingM * kPassingM * per_metre * per_metre;
  }

  [[gnu::noinline]] void miss(DenseBlock& block, const CellIndex& cell, const Vec3f& direction, float range) {
    const int slot = slot_of(cell);
    if (block.updated.has(slot)) return;
    const std::int8_t odds = block.odds[slot];
    if (odds > 0 && !passes_returns((*block.hits)[slot], cell, direction, range)) return;
    block.updated.add(slot);
    block.odds[slot] = static_cast<std::int8_t>(odds == 1 ? -1 : std::max(odds - 1, kMinOdds));
    if (odds <= 1) block.shares.back().set_free(slot);
    if (odds != 0 && odds != 1) return;

    block.free.add(slot);
    block.revealed |= odds == 0;
    if (odds == 0) return;
    block.occupied.remove(slot);
    (*block.hits)[slot] = {};
    if (block.fine) block.fine->erase(slot);
    block.revision = map_.revision_;
  }

  DenseMap& map_;
  int bits_;
  BlockIndex corner_;
  Vec3f origin_;
  std::vector<std::pair<int, BlockIndex>> opened_;
};

std::vector<Vec3f> DenseMap::insert(const Vec3& origin, std::span<const Vec3f> returns, double hit_range_m) {
  if (returns.empty()) return {};
  const auto per_metre = static_cast<float>(cells_per_metre_);
  const float hit_range = static_cast<float>(hit_range_m) * per_metre;
  const float free_range = static_cast<float>(settings_.free_range_m) * per_metre;
  const float fine_range = kFineRangeM * per_metre;
  const Vec3f sensor = origin.cast<float>();
  Insertion insertion(*this, origin, std::max(hit_range_m, settings_.free_range_m));

  // Returns first, so that no ray of this reading counts against them; then one ray for each cell that was hit.
  std::vector<Vec3f> intruders;
  std::vector<Vec3f> rays;
  rays.reserve(returns.size());
  for (const Vec3f& point : returns) {
    const Vec3f offset = (point - sensor) * per_metre;
    const float range_squared = offset.squaredNorm();
    if (range_squared > hit_range * hit_range) {
      if (std::isfinite(range_squared)) rays.push_back(offset);
    } else if (range_squared > 0) {
      if (insertion.intrudes(offset)) intruders.push_back(point);
      if (insertion.hit(offset, range_squared < fine_range * fine_range)) rays.push_back(offset);
    }
  }
  for (const Vec3f& offset : rays) {
    const float range = offset.norm();
    const float sure = range > hit_range ? range * (1 - kNoiseShare) - 1 : range;
    insertion.clear(offset / range, range, std::min(sure, free_range));
  }
  return intruders;
}

}  // namespace myotis
