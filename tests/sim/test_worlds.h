#pragma once

#include <vector>

#include "myotis/scenario/solid_mesh.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// Only a box's faces are solid, so one that holds the test is a room.
inline World world_of_boxes(const std::vector<Box>& boxes) {
  Mesh mesh;
  for (const Box& box : boxes) append_placed(mesh, mesh_of_box(box), Pose::Identity());
  World world;
  world.add(mesh);
  return world;
}

inline Box test_room() { return {Vec3(-10, -6, 0), Vec3(10, 6, 4)}; }

struct Spread {
  double mean = 0;
  double sigma = 0;

  explicit Spread(const std::vector<double>& values) {
    for (const double value : values) mean += value / static_cast<double>(values.size());
    for (const double value : values) sigma += square(value - mean) / static_cast<double>(values.size());
    sigma = std::sqrt(sigma);
  }
};

}  // namespace myotis
