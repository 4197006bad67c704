#include "myotis/mapping/free_cubes.h"
#include "myotis/mapping/ltv_extraction.h"
#include "myotis/mission/world_model.h"

// The maps as they go into a run's record.
namespace myotis {
namespace {

void append_free_sides(const DenseMap& map, const BlockIndex& index, std::vector<std::uint8_t>& free_sides) {
  const DenseBlock& block = *map.block(index);
  std::array<CellSet, 6> beside_free;
  for (int side = 0; side < 6; ++side) {
    const DenseBlock* beyond = map.block(index + BlockIndex::towards(side));
    beside_free[side] = block.free.beside(side, beyond != nullptr ? beyond->free : CellSet{});
  }
  block.occupied.for_each([&](int slot) {
    std::uint8_t& sides = free_sides.emplace_back();
    for (int side = 0; side < 6; ++side) sides |= static_cast<int>(beside_free[side].has(slot)) << side;
  });
}

MapRecord record_of(const DenseMap& dense, const FacetMap& facets, const SphereMap& spheres) {
  MapRecord record{.cell_m = dense.cell_m(), .surface_coverage = facets.coverage()};
  for (const BlockIndex& index : dense.block_indices()) {
    const DenseBlock& block = *dense.block(index);
    block.occupied.for_each(
        [&](int slot) { record.occupied_centres.emplace_back(dense.centre_of(cell_of(index, slot)).cast<float>()); });
    append_free_sides(dense, index, record.free_sides);
    for (const CellCube& cube : as_cubes(block.free)) {
      const Vec3 centre = (cell_of(index, cube.slot).corner().array() + cube.side / 2.0) * dense.cell_m();
      record.free_cubes.push_back({centre.cast<float>(), cube.side});
    }
  }
  const SphereGraph& graph = spheres.graph();
  for (SphereId id = 0; id < graph.id_limit(); ++id) {
    const Vec3f centre = graph[id].centre.cast<float>();
    if (graph.exists(id))
      record.spheres.emplace_back(centre.x(), centre.y(), centre.z(), static_cast<float>(graph[id].radius_m));
  }
  for (const Facet& facet : facets.all()) {
    const float seen = static_cast<float>(facet.seen) / static_cast<float>(Sighting::kClose);
    record.facets.push_back({facet.position, facet.normal, seen});
  }
  record.ltv_map = LtvExtractor(spheres, facets).extract({}, Vec3::Zero(), 0);
  return record;
}

}  // namespace

MapRecord WorldModel::record() const {
  MapRecord record;
  if (anchoring.has_anchors()) {
    DenseMap dense_in_world(config_.settings.dense_map);
    FacetMap facets_in_world(dense_in_world);
    submap_mover_.copy_into_world(anchoring, dense_in_world, facets_in_world);
    AnchorMoves into_world;
    for (AnchorId id = 0; id <= anchoring.newest(); ++id) into_world.anchors.emplace(id, anchoring.T_world_odom(id));
    record = record_of(dense_in_world, facets_in_world, spheres.moved(into_world));
  } else {
    record = record_of(dense, facets, spheres);
  }
  for (const Anchored& spot : landing_spots.all()) record.landing_spots.push_back(anchoring.in_world(spot));
  return record;
}

}  // namespace myotis
