#pragma once

#include <optional>

#include "myotis/scenario/scenario.h"
#include "myotis/sim/world/world.h"

// A mesh has only surfaces, so what is rock and what is air must be told from what lies around a place.
namespace myotis {

/// The share of upward rays from `position` that meet nothing.
double open_sky_share(const World& world, const Vec3& position);

/// Whether `floor` has open sky above it and is some passage's roof. What stands on it is `covered_m` high.
bool on_a_roof(const Scenario& scenario, const World& world, const Vec3& floor, double covered_m = 0);

/// The size of the pillar or block of the mesh that `floor` lies within: a pocket that has no way out, is a small part
/// of the world, and has more floor all around it. Nothing for a room, however small, that stands by itself.
std::optional<Vec3> sealed_pocket_around(const Scenario& scenario, const World& world, const Vec3& floor);

}  // namespace myotis
