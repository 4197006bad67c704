#pragma once

#include <vector>

#include "myotis/mapping/dense_block.h"

namespace myotis {

/// A copy of what the sensors saw of a DenseMap's cells under one anchor.
struct DenseSubmap {
  struct Block {
    CellSet free;
    CellSet occupied;
    /// By slot; empty if no cell is occupied.
    std::vector<HitMean> hits;
  };

  AnchorId anchor = 0;
  GridTable<BlockIndex, Block> blocks;
};

}  // namespace myotis
