#include "myotis/mapping/free_cubes.h"

namespace myotis {
namespace {

/// True if the cube is full; otherwise it appends the cubes within it that are.
bool gather_cubes(const CellSet& cells, const CellCube& cube, std::vector<CellCube>& cubes) {
  if (cube.side == 1) return cells.has(cube.slot);
  const int half = cube.side / 2;
  const std::size_t before = cubes.size();
  int full = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const CellCube part{cube.slot + half * slot_of({corner & 1, corner >> 1 & 1, corner >> 2}), half};
    if (!gather_cubes(cells, part, cubes)) continue;
    cubes.push_back(part);
    ++full;
  }
  if (full == 8) cubes.resize(before);
  return full == 8;
}

}  // namespace

std::vector<CellCube> as_cubes(const CellSet& cells) {
  std::vector<CellCube> cubes;
  if (gather_cubes(cells, {0, kBlockSide}, cubes)) cubes.push_back({0, kBlockSide});
  return cubes;
}

}  // namespace myotis
