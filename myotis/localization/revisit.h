#pragma once

#include <optional>

#include "myotis/localization/plane_map.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// At the end of a loop, drift may have taken the scan too far from the old map for ordinary matching. This is the
/// correction that puts it back on, if most of the scan lies in the old map and then fits it far better.
std::optional<PoseCorrection> offset_to_old_map(const PlacedScan& scan, const PlaneMap& map);

}  // namespace myotis
