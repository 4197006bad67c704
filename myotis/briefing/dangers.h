#pragma once

#include "myotis/briefing/knowledge.h"
#include "myotis/briefing/terrain.h"

namespace myotis {

/// What has appeared in open space, the edges where `floors` drop away, and where UAVs met fog.
std::vector<Danger> dangers_in(const Terrain& terrain, const std::vector<TerrainIndex>& floors,
                               const std::vector<PlacedPiece>& pieces);

/// "New obstruction".
std::string_view name_of(Danger::Kind kind);

}  // namespace myotis
