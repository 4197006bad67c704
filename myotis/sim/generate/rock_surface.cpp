#include "myotis/sim/generate/rock_surface.h"

#include <tsl/robin_map.h>

#include "myotis/core/random.h"

namespace myotis::worldgen {
namespace {

using GridPoint = Eigen::Vector3i;
/// At a cell's corners; bit 0 of the index steps along x, bit 1 along y and bit 2 along z.
using CornerDepths = std::array<double, 8>;

constexpr double kSurfaceCellM = 0.5;

/// Off the round numbers at which floors lie and UAVs start, so that no ray from there runs exactly through an edge.
Vec3 position_of(const GridPoint& point) { return (point.cast<double>() + Vec3(0.23, 0.67, 0.41)) * kSurfaceCellM; }

GridPoint corner_step(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }

struct GridPointHash {
  std::size_t operator()(const GridPoint& point) const {
    return Random(point.x() + (std::int64_t{point.y()} << 20), point.z()).bits();
  }
};

class SurfaceTracer {
 public:
  explicit SurfaceTracer(const RockField& rock) : rock_(rock) {}

  Mesh trace(const GridPoint& first_cell) && {
    vertex_of(first_cell);
    while (mesh_.vertices.size() < cells_.size()) {
      const GridPoint cell = cells_[mesh_.vertices.size()];
      CornerDepths depths{};
      for (int corner = 0; corner < 8; ++corner) {
        depths[corner] = rock_.depth_m(position_of(cell + corner_step(corner)));
      }
      visit(cell, depths);
    }
    return std::move(mesh_);
  }

 private:
  /// Queues the cell if it is new.
  std::uint32_t vertex_of(const GridPoint& cell) {
    const auto [entry, is_new] = vertex_by_cell_.try_emplace(cell, static_cast<std::uint32_t>(cells_.size()));
    if (is_new) cells_.push_back(cell);
    return entry->second;
  }

  /// Puts the cell's vertex amid the points where the surface cuts its edges. Around each such edge lies a quad.
  void visit(const GridPoint& cell, const CornerDepths& depths) {
    Vec3 sum = Vec3::Zero();
    int cuts = 0;
    for (int corner = 0; corner < 8; ++corner) {
      for (int axis = 0; axis < 3; ++axis) {
        const double near = depths[corner];
        const double far = depths[corner | 1 << axis];
        if ((near > 0) == (far > 0)) continue;
        const GridPoint start = cell + corner_step(corner);
        sum += position_of(start) + Vec3::Unit(axis) * (kSurfaceCellM * near / (near - far));
        ++cuts;

        const GridPoint u = GridPoint::Unit((axis + 1) % 3);
        const GridPoint v = GridPoint::Unit((axis + 2) % 3);
        std::array quad{vertex_of(start), vertex_of(start - u), vertex_of(start - u - v), vertex_of(start - v)};
        if (corner != 0) continue;  // Of the four cells around the edge, one adds the quad.
        if (far > 0) std::swap(quad[1], quad[3]);
        mesh_.triangles.push_back({quad[0], quad[1], quad[2]});
        mesh_.triangles.push_back({quad[0], quad[2], quad[3]});
      }
    }
    mesh_.vertices.emplace_back((sum / cuts).cast<float>());
  }

  const RockField& rock_;
  /// In the order of their vertices.
  std::vector<GridPoint> cells_;
  tsl::robin_map<GridPoint, std::uint32_t, GridPointHash> vertex_by_cell_;
  Mesh mesh_;
};

}  // namespace

Mesh rock_surface(const RockField& rock, const Vec3& inside) {
  GridPoint in_floor = (inside / kSurfaceCellM).cast<int>();
  while (rock.depth_m(position_of(in_floor)) <= 0) --in_floor.z();
  return SurfaceTracer(rock).trace(in_floor);
}

}  // namespace myotis::worldgen
