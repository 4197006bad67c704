#pragma once

#include "myotis/mapping/facet_map.h"
#include "myotis/survey/wall_piece.h"

// Reads pieces out of a UAV's maps. They come without their time, anchor and poses.
namespace myotis {

/// A tile is the part of the dense map that makes one piece.
using TileIndex = GridIndex<struct TileGrid>;

/// In the maps' frame.
Box extent_of(const TileIndex& tile, const DenseMap& dense);
TileIndex tile_containing(const Vec3& point, const DenseMap& dense);

/// Grows when something in the tile changes; 0 while nothing is known of it.
std::uint32_t revision_of(const TileIndex& tile, const DenseMap& dense);

/// `side` is that of a fine or a coarse piece.
WallPiece survey_tile(const TileIndex& tile, int side, const DenseMap& dense, const FacetMap& facets);

}  // namespace myotis
