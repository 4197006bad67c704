#include "myotis/mapping/submap_mover.h"

#include <ranges>
#include <vector>

namespace myotis {
namespace {

/// What rounding leaves of moves that cancel.
constexpr double kCancelled = 1e-6;

struct Load {
  DenseSubmap submap;
  std::vector<FacetSighting> sightings;
  Pose move;
};

}  // namespace

void SubmapMover::defer(const AnchorMoves& moves) {
  for (const auto& [anchor, move] : moves.anchors) {
    Pose& total = deferred_.try_emplace(anchor, Pose::Identity()).first->second;
    total = move * total;
    if (total.matrix().isIdentity(kCancelled)) deferred_.erase(anchor);
  }
}

void SubmapMover::settle(const Vec3& centre, double radius_m) {
  std::vector<Load> loads;
  for (const auto& [anchor, move] : deferred_) {
    const DenseMap::Footprint& footprint = dense_.footprint(anchor);
    if (footprint.extent.exteriorDistance(centre) > radius_m &&
        footprint.extent.exteriorDistance(move.inverse() * centre) > radius_m) {
      continue;
    }
    loads.push_back({dense_.submap(anchor), facets_.sightings_in(footprint.blocks), move});
  }
  // All are lifted before any is put down, so that none picks up what another has brought.
  for (const Load& load : loads) {
    const std::vector<BlockIndex> left = dense_.footprint(load.submap.anchor).blocks;
    dense_.erase_submap(load.submap.anchor);
    facets_.forget_vanished(left);
    deferred_.erase(load.submap.anchor);
  }
  for (const Load& load : std::views::reverse(loads)) dense_.add_submap(load.submap, load.move);
  for (const Load& load : loads) facets_.add(load.sightings, load.move);
}

void SubmapMover::copy_into_world(const Anchoring& anchoring, DenseMap& dense, FacetMap& facets) const {
  const auto T_world_submap = [&](AnchorId anchor) {
    const auto move = deferred_.find(anchor);
    return move == deferred_.end() ? anchoring.T_world_odom(anchor) : anchoring.T_world_odom(anchor) * move->second;
  };
  for (AnchorId anchor = anchoring.newest(); anchor >= 0; --anchor) {
    dense.add_submap(dense_.submap(anchor), T_world_submap(anchor));
  }
  for (AnchorId anchor = 0; anchor <= anchoring.newest(); ++anchor) {
    facets.add(facets_.sightings_in(dense_.footprint(anchor).blocks), T_world_submap(anchor));
  }
}

}  // namespace myotis
