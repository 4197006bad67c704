#pragma once

#include <vector>

#include "myotis/mapping/dense_block.h"

namespace myotis {

/// `side` cells on a side, from the cell at `slot` upwards on all axes.
struct CellCube {
  int slot = 0;
  int side = 1;
};

/// The same cells as the nodes of an octree: the largest aligned cubes that they fill.
std::vector<CellCube> as_cubes(const CellSet& cells);

}  // namespace myotis
