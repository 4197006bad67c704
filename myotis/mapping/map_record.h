#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/mapping/ltv_map.h"

namespace myotis {

/// A cube of free cells in the dense map: `cells` (1, 2, 4 or 8) on a side, and aligned to that many.
struct FreeCube {
  Vec3f centre;
  int cells = 1;
};

struct RecordedFacet {
  Vec3f position;
  /// Towards free space.
  Vec3f normal;
  /// From 0 where no camera saw it to 1 for a close look.
  float seen = 0;
};

/// The maps as plain lists, for files and reports.
struct MapRecord {
  /// The dense map. Cell borders lie at whole multiples of `cell_m`.
  double cell_m = 0;
  std::vector<Vec3f> occupied_centres;
  /// For each occupied cell, a bit for each free neighbour: towards -x, +x, -y, +y, -z and +z, the lowest first.
  std::vector<std::uint8_t> free_sides;
  std::vector<FreeCube> free_cubes;
  /// The SphereMap's centres and radii.
  std::vector<Eigen::Vector4f> spheres;
  /// The FacetMap.
  std::vector<RecordedFacet> facets;
  /// Without its frontiers.
  LtvMap ltv_map;
  std::vector<Vec3> landing_spots;
  /// The share of mapped surface that its cameras saw.
  double surface_coverage = 0;
};

}  // namespace myotis
