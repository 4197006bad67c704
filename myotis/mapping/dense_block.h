#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "myotis/core/anchored.h"
#include "myotis/mapping/grid_index.h"

namespace myotis {

using CellIndex = GridIndex<struct CellGrid>;
/// A block is 8 cells on a side.
using BlockIndex = GridIndex<struct BlockGrid>;

inline constexpr int kBlockSide = 8;
inline constexpr int kBlockCells = kBlockSide * kBlockSide * kBlockSide;

inline BlockIndex block_of(const CellIndex& cell) { return {cell.x >> 3, cell.y >> 3, cell.z >> 3}; }
/// The cell's place in its block's arrays.
inline int slot_of(const CellIndex& cell) { return (cell.x & 7) | (cell.y & 7) << 3 | (cell.z & 7) << 6; }
inline CellIndex cell_of(const BlockIndex& block, int slot) {
  return {block.x * kBlockSide + (slot & 7), block.y * kBlockSide + (slot >> 3 & 7),
          block.z * kBlockSide + (slot >> 6)};
}

/// A set of a block's cells: one word for each z.
struct CellSet {
  std::array<std::uint64_t, kBlockSide> layers{};

  bool has(int slot) const { return (layers[slot >> 6] >> (slot & 63) & 1) != 0; }
  bool empty() const { return layers == decltype(layers){}; }
  void add(int slot) { layers[slot >> 6] |= std::uint64_t{1} << (slot & 63); }
  void remove(int slot) { layers[slot >> 6] &= ~(std::uint64_t{1} << (slot & 63)); }

  CellSet operator&(const CellSet& other) const;
  CellSet operator|(const CellSet& other) const;
  CellSet operator~() const;

  /// The cells whose neighbour on `side` (as in GridIndex::towards) is in this set, or in `beyond`, which is the same
  /// set of the next block on that side.
  CellSet beside(int side, const CellSet& beyond) const;

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int z = 0; z < kBlockSide; ++z) {
      for (std::uint64_t bits = layers[z]; bits != 0; bits &= bits - 1) visit(z << 6 | std::countr_zero(bits));
    }
  }
};

/// The running mean of where in a cell its returns fell, in 256ths of the cell.
struct HitMean {
  std::array<std::uint8_t, 3> at{};
  std::uint8_t count = 0;

  /// In cells, from the cell's lowest corner.
  Vec3f offset() const { return (Vec3f(at[0], at[1], at[2]).array() + 0.5F) / 256; }
};

/// A refined cell counts its returns in 4×4×4 parts.
inline constexpr int kFineSide = 4;
using FineCounts = std::array<std::uint16_t, kFineSide * kFineSide * kFineSide>;

// Log-odds. A return makes a cell occupied at once, however long it was free: it may be the only sign of a rod.
inline constexpr int kHitOdds = 6;
inline constexpr int kMaxOdds = 12;
inline constexpr int kMinOdds = -3;
/// As free as kMinOdds, but not yet seen under the present anchor. Rays skip only the cells that are at kMinOdds.
inline constexpr int kMinOddsOfOld = kMinOdds - 1;

/// The cells of a block as they were last seen under one anchor.
struct SubmapShare {
  AnchorId anchor = 0;
  CellSet free;
  CellSet occupied;

  CellSet known() const { return free | occupied; }
  void set_free(int slot) {
    free.add(slot);
    occupied.remove(slot);
  }
  void set_occupied(int slot) {
    occupied.add(slot);
    free.remove(slot);
  }
};

struct DenseBlock {
  /// Log-odds of occupancy: below zero free, above it occupied, and zero never seen.
  std::array<std::int8_t, kBlockCells> odds{};
  /// Only in blocks that have had a return.
  std::unique_ptr<std::array<HitMean, kBlockCells>> hits;
  /// By slot; only in refined blocks.
  std::unique_ptr<tsl::robin_map<int, FineCounts>> fine;
  CellSet free;
  CellSet occupied;
  /// In order of anchor. Each cell has the state that the last of them to know it gives.
  std::vector<SubmapShare> shares;
  /// The cells that the insertion under way has updated; each is updated once.
  CellSet updated;
  /// Changes with the states of its cells and of those beside it, and from time to time as its surfaces sharpen.
  std::uint32_t revision = 0;
  /// Whether the insertion under way has revealed one of its cells.
  bool revealed = false;

  CellSet known() const { return free | occupied; }
};

}  // namespace myotis
