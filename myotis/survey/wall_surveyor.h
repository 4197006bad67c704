#pragma once

#include <map>
#include <set>

#include "myotis/comms/network_node.h"
#include "myotis/core/anchor.h"
#include "myotis/survey/survey_settings.h"
#include "myotis/survey/tile_survey.h"

namespace myotis {

/// Publishes a UAV's surroundings in pieces, each coarse and fine under one index, and again as they change. Its work
/// does not grow with the map.
class WallSurveyor {
 public:
  /// The maps and `position` are in the odometry's frame.
  struct View {
    const DenseMap& dense;
    const FacetMap& facets;
    const Anchors& anchors;
    Vec3 position;
    bool in_fog = false;
  };

  explicit WallSurveyor(const SurveySettings& settings) : settings_(settings) {}

  /// Call as often as the maps change.
  void update(Time now, const View& view, NetworkNode& network);
  /// Sends what it was holding back, as the maps will change no more.
  void finish(Time now, const View& view, NetworkNode& network);

 private:
  struct Tile {
    /// Of the dense map, when it was last surveyed.
    std::uint32_t revision = 0;
    bool foggy = false;
    std::uint32_t index = 0;
    /// The fine piece; without voxels until one has been sent.
    WallPiece sent;
  };

  /// With `last_chance`, even a slight change is sent.
  void visit(Time now, const TileIndex& index, bool last_chance, const View& view, NetworkNode& network);
  /// `index` counts from the corner of `tile`, and may lie beyond it.
  Voxel sent_voxel(const TileIndex& tile, const VoxelIndex& index) const;
  void send(const TileIndex& index, WallPiece fine, const View& view, NetworkNode& network);

  SurveySettings settings_;
  std::map<TileIndex, Tile> tiles_;
  /// Those that differ from what was sent, or may.
  std::set<TileIndex> held_back_;
  std::uint32_t pieces_ = 0;
  Interval round_{std::chrono::seconds(2)};
};

}  // namespace myotis
