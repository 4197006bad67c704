#include "myotis/briefing/outlines.h"

#include <set>

#include "myotis/briefing/floor_neighbours.h"
#include "myotis/briefing/simplify.h"

namespace myotis {
namespace {

constexpr std::size_t kPlanSides = 4;
constexpr std::size_t kLeastOutlineEdges = 8;
constexpr double kOutlineToleranceM = 0.18;

/// The middle of an edge, which takes the steps out of a slanting wall.
Vec3 plan_point_of(const OutlineEdge& edge) {
  const Vec3 point = Terrain::centre_of(edge.footing) + Terrain::kVoxelM / 2 * kFloorSteps[edge.side].corner();
  return {point.x(), point.y(), 0};
}

std::optional<TerrainIndex> cell_at(const PlanCells& cells, const TerrainIndex& column) {
  const auto found = cells.find({column.x, column.y});
  return found == cells.end() ? std::nullopt : std::optional(TerrainIndex{column.x, column.y, found->second});
}

OutlineEdge edge_after(const PlanCells& cells, const OutlineEdge& edge) {
  const std::size_t onwards = (edge.side + 1) % kPlanSides;
  const std::optional<TerrainIndex> ahead = cell_at(cells, edge.footing + kFloorSteps[onwards]);
  if (!ahead) return {edge.footing, onwards};
  const std::optional<TerrainIndex> outwards = cell_at(cells, *ahead + kFloorSteps[edge.side]);
  return outwards ? OutlineEdge{*outwards, (edge.side + kPlanSides - 1) % kPlanSides} : OutlineEdge{*ahead, edge.side};
}

}  // namespace

std::vector<Outline> outlines_of(const PlanCells& cells) {
  std::vector<Outline> outlines;
  std::set<std::pair<TerrainIndex, std::size_t>> traced;
  for (const auto& [column, z] : cells) {
    const TerrainIndex footing{column.first, column.second, z};
    for (std::size_t side = 0; side < kPlanSides; ++side) {
      if (cell_at(cells, footing + kFloorSteps[side])) continue;
      Outline outline;
      for (OutlineEdge edge{footing, side}; traced.emplace(edge.footing, edge.side).second;) {
        outline.push_back(edge);
        edge = edge_after(cells, edge);
      }
      if (outline.size() >= kLeastOutlineEdges) outlines.push_back(std::move(outline));
    }
  }
  return outlines;
}

std::vector<Vec3> line_of(const Outline& outline) {
  return parts_of(outline, [](const TerrainIndex&, const TerrainIndex&) { return true; }).front();
}

std::vector<std::vector<Vec3>> parts_of(const Outline& outline,
                                        const std::function<bool(const TerrainIndex&, const TerrainIndex&)>& test) {
  std::vector<std::vector<Vec3>> parts;
  std::vector<Vec3> part;
  const auto end_part = [&] {
    if (part.size() > 1) parts.push_back(simplified(part, kOutlineToleranceM));
    part.clear();
  };
  for (std::size_t i = 0; i <= outline.size(); ++i) {
    const OutlineEdge& edge = outline[i % outline.size()];
    if (test(edge.footing, kFloorSteps[edge.side])) {
      part.push_back(plan_point_of(edge));
    } else {
      end_part();
    }
  }
  end_part();
  return parts;
}

}  // namespace myotis
