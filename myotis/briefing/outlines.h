#pragma once

#include <functional>
#include <map>

#include "myotis/briefing/terrain.h"

// Turns columns of the terrain's grid into lines for a plan.
namespace myotis {

/// By x and y: the z of the footing there.
using PlanCells = std::map<std::pair<int, int>, int>;

/// The side of a footing that has no neighbour.
struct OutlineEdge {
  TerrainIndex footing;
  /// Index into kFloorSteps.
  std::size_t side = 0;
};

/// A closed loop, with the cells on its left.
using Outline = std::vector<OutlineEdge>;

/// Without the loops round specks and pinholes.
std::vector<Outline> outlines_of(const PlanCells& cells);

/// It ends where it begins.
std::vector<Vec3> line_of(const Outline& outline);

/// The stretches of it whose edges pass a test, which is given each one's footing and its step outwards.
std::vector<std::vector<Vec3>> parts_of(const Outline& outline,
                                        const std::function<bool(const TerrainIndex&, const TerrainIndex&)>& test);

}  // namespace myotis
