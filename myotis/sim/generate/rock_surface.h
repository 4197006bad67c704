#pragma once

#include "myotis/core/mesh.h"
#include "myotis/sim/generate/rock_field.h"

namespace myotis::worldgen {

/// The closed surface of the hollow that holds `inside`, facing into it. It is traced from cell to cell (as "surface
/// nets"), so it costs time in proportion to its area.
Mesh rock_surface(const RockField& rock, const Vec3& inside);

}  // namespace myotis::worldgen
