#pragma once

#include <array>
#include <memory>
#include <optional>

#include "myotis/survey/team_walls.h"

namespace myotis {

using TerrainIndex = GridIndex<struct TerrainGrid>;

/// A place to stand: the voxel above a floor's.
struct Foothold {
  double floor_m = 0;
  /// As far up as is not known to be solid, within Terrain::kFarM.
  double headroom_m = 0;
  bool searched = false;
};

/// The team's pieces on one upright grid. Whatever any of them shows as solid is solid.
class Terrain {
 public:
  static constexpr double kVoxelM = 0.4;
  /// Heights and widths are measured up to this.
  static constexpr double kFarM = 10;
  /// Less cannot be crawled through.
  static constexpr double kLeastHeadroomM = 0.7;

  /// In the order of TeamWalls::pieces().
  explicit Terrain(const std::vector<PlacedPiece>& pieces);

  static TerrainIndex index_of(const Vec3& point) { return TerrainIndex::containing(point, 1 / kVoxelM); }
  static Vec3 centre_of(const TerrainIndex& index) { return kVoxelM * (index.corner().array() + 0.5); }

  bool is_free(const TerrainIndex& index) const { return at(index).kind == Voxel::Kind::kFree; }
  bool is_solid(const TerrainIndex& index) const { return at(index).kind == Voxel::Kind::kSurface; }
  /// Null where one cannot stand or crawl.
  const Foothold* footing(const TerrainIndex& index) const;
  /// In order.
  const std::vector<TerrainIndex>& footings() const { return footing_order_; }
  /// The surfaces that stand where a UAV had seen open space, in order.
  const std::vector<TerrainIndex>& appeared() const { return appeared_; }

  /// From `origin` along the unit vector `direction` to the first surface, up to `range_m`.
  double room_along(const Vec3& origin, const Vec3& direction, double range_m = kFarM) const;

 private:
  static constexpr int kChunkBits = 4;
  using ChunkIndex = GridIndex<struct TerrainChunkGrid>;

  struct Cell {
    Voxel::Kind kind = Voxel::Kind::kUnknown;
    bool is_floor = false;
    bool searched = false;
    /// Of the surface's point from the voxel's centre, in centimetres.
    std::array<std::int8_t, 3> offset_cm{};
  };
  using Chunk = std::array<Cell, 1U << 3 * kChunkBits>;

  static ChunkIndex chunk_of(const TerrainIndex& index);
  static std::size_t place_in_chunk(const TerrainIndex& index);
  const Cell& at(const TerrainIndex& index) const;
  Cell& cell_to_write(const TerrainIndex& index);
  Vec3 surface_point(const TerrainIndex& index) const;

  void add_free_space(const PlacedPiece& placed);
  void add_surface(const PlacedPiece& placed, std::size_t place, std::vector<TerrainIndex>& floors);
  std::optional<Foothold> footing_on(const TerrainIndex& floor) const;

  GridTable<ChunkIndex, std::unique_ptr<Chunk>> chunks_;
  GridTable<TerrainIndex, Foothold> footings_;
  std::vector<TerrainIndex> footing_order_;
  std::vector<TerrainIndex> appeared_;
};

inline TerrainIndex above(const TerrainIndex& index, int voxels = 1) { return {index.x, index.y, index.z + voxels}; }

}  // namespace myotis
