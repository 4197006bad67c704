#include "myotis/survey/tile_survey.h"

namespace myotis {
namespace {

constexpr int kTileBlocks = 4;
constexpr int kTileCells = kTileBlocks * kBlockSide;
/// Tiles begin this many blocks below zero, so that a level mission's floor and roof share one.
constexpr int kSunkBlocks = 1;

/// What a voxel's cells add up to.
struct Tally {
  int free = 0;
  /// Of the occupied ones beside free space.
  int hits = 0;
  Vec3f hit_sum = Vec3f::Zero();
  std::array<int, Voxel::kSides> open_faces{};
};

BlockIndex first_block_of(const TileIndex& tile) {
  return {tile.x * kTileBlocks, tile.y * kTileBlocks, tile.z * kTileBlocks - kSunkBlocks};
}

/// visit(index, its offset within the tile, block)
template <class Visit>
void for_each_block(const TileIndex& tile, const DenseMap& dense, const Visit& visit) {
  for (int i = 0; i < kTileBlocks * kTileBlocks * kTileBlocks; ++i) {
    const BlockIndex offset{i % kTileBlocks, i / kTileBlocks % kTileBlocks, i / kTileBlocks / kTileBlocks};
    const BlockIndex index = first_block_of(tile) + offset;
    if (const DenseBlock* block = dense.block(index)) visit(index, offset, *block);
  }
}

std::vector<Tally> tally_cells(const TileIndex& tile, const WallPiece& piece, const DenseMap& dense) {
  const int cells = kTileCells / piece.side;
  std::vector<Tally> tallies(piece.voxels.size());
  for_each_block(tile, dense, [&](const BlockIndex& index, const BlockIndex& offset, const DenseBlock& block) {
    const auto tally_of = [&](int slot) -> Tally& {
      const CellIndex cell = cell_of(offset, slot);
      return tallies[piece.place_of({cell.x / cells, cell.y / cells, cell.z / cells})];
    };
    block.free.for_each([&](int slot) { ++tally_of(slot).free; });
    if (!block.hits) return;
    CellSet exposed;
    for (int side = 0; side < Voxel::kSides; ++side) {
      const DenseBlock* next = dense.block(index + BlockIndex::towards(side));
      const CellSet open = block.occupied & block.free.beside(side, next != nullptr ? next->free : CellSet{});
      open.for_each([&](int slot) { ++tally_of(slot).open_faces[side]; });
      exposed = exposed | open;
    }
    exposed.for_each([&](int slot) {
      Tally& tally = tally_of(slot);
      ++tally.hits;
      tally.hit_sum += dense.hit_point(index, block, slot);
    });
  });
  return tallies;
}

/// `cells` lie along a voxel's edge.
Voxel voxel_from(const Tally& tally, int cells, const Vec3& corner, double voxel_m) {
  // A surface that only clips a voxel's corner would be drawn far from where it is.
  const int least_hits = cells * cells / 4;
  // A ray that grazes a wall frees a cell or two behind it.
  const bool is_mostly_free = 2 * tally.free > cells * cells * cells;
  if (tally.hits < least_hits) return {is_mostly_free ? Voxel::Kind::kFree : Voxel::Kind::kUnknown};
  // Of equals the last wins, so a floor stays a floor at the foot of a wall.
  const auto most = std::max_element(tally.open_faces.rbegin(), tally.open_faces.rend());
  const auto facing = static_cast<std::uint8_t>(tally.open_faces.rend() - most - 1);
  const double share = (tally.hit_sum[facing / 2] / tally.hits - corner[facing / 2]) / voxel_m;
  return {Voxel::Kind::kSurface, facing,
          static_cast<std::uint8_t>(std::clamp(static_cast<int>(share * Voxel::kDepths), 0, Voxel::kDepths - 1))};
}

void mark_searched(const Box& extent, const FacetMap& facets, WallPiece& piece) {
  // From a facet's middle to a little beyond its corners.
  const double reach_m = 0.8 * piece.size_m() / WallPiece::kCoarseSide;
  for (const Facet& facet : facets.within(extent.center(), extent.diagonal().norm() / 2)) {
    if (facet.seen == Sighting::kNone) continue;
    const Vec3 middle = facet.position.cast<double>() - extent.min();
    for_each_index_near<VoxelIndex>(middle, reach_m, 1 / piece.voxel_m, [&](const VoxelIndex& index) {
      if (!piece.at(index).is_surface()) return;
      const std::size_t place = piece.place_of(index);
      const Vec3 facing = VoxelIndex::towards(piece.voxels[place].facing).corner();
      const bool same_way = facing.dot(facet.normal.cast<double>()) > 0;
      if (same_way && (piece.point_of(place) - middle).norm() <= reach_m) piece.voxels[place].searched = true;
    });
  }
}

}  // namespace

Box extent_of(const TileIndex& tile, const DenseMap& dense) {
  const Vec3 corner = first_block_of(tile).corner() * dense.block_m();
  return {corner, corner + Vec3::Constant(kTileBlocks * dense.block_m())};
}

TileIndex tile_containing(const Vec3& point, const DenseMap& dense) {
  return TileIndex::containing(Vec3(point + Vec3(0, 0, kSunkBlocks * dense.block_m())),
                               1 / (kTileBlocks * dense.block_m()));
}

std::uint32_t revision_of(const TileIndex& tile, const DenseMap& dense) {
  std::uint32_t revision = 0;
  for_each_block(tile, dense, [&](const BlockIndex&, const BlockIndex&, const DenseBlock& block) {
    revision = std::max(revision, block.revision);
  });
  return revision;
}

WallPiece survey_tile(const TileIndex& tile, int side, const DenseMap& dense, const FacetMap& facets) {
  const int cells = kTileCells / side;
  const Box extent = extent_of(tile, dense);
  WallPiece piece{.voxel_m = cells * dense.cell_m(), .side = side, .voxels = std::vector<Voxel>(side * side * side)};
  const std::vector<Tally> tallies = tally_cells(tile, piece, dense);
  for (std::size_t place = 0; place < tallies.size(); ++place) {
    const Vec3 corner = extent.min() + piece.voxel_m * piece.index_of(place).corner();
    piece.voxels[place] = voxel_from(tallies[place], cells, corner, piece.voxel_m);
  }
  mark_searched(extent, facets, piece);
  return piece;
}

}  // namespace myotis
