#pragma once

#include <string>
#include <vector>

#include "myotis/sim/world/scene.h"

namespace myotis {

/// Signs that a world which can be flown is not what its author meant: in another unit, on its side, open to the
/// sky, lacking parts, or with its base or an artifact out of reach. Each is "FILE: cause; cure".
std::vector<std::string> world_warnings(const Scenario& scenario, const Scene& scene);

}  // namespace myotis
