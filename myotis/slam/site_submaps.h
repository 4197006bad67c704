#pragma once

#include <vector>

#include "myotis/slam/submap.h"

namespace myotis {

/// A prior scan, in the world frame, cut into overlapping pieces for kSiteTrack.
std::vector<Submap> site_submaps(const std::vector<Vec3f>& scan);

}  // namespace myotis
