#pragma once

#include "myotis/core/random.h"
#include "myotis/mapping/sphere_graph.h"

namespace myotis {

/// Brings the spheres around `position` in line with the field: measures them again, fills free space with new ones,
/// bridges narrow openings, and prunes those that others make redundant.
/// Gives the openings that are just too narrow, which a finer map may show to be wide enough.
std::vector<Vec3> grow_spheres(SphereGraph& graph, const ObstacleField& field, const Vec3& position, Random& random);

}  // namespace myotis
