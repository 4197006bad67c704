#pragma once

#include <memory>
#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/geometry.h"

namespace myotis {

/// What ties the team's map to the site, beyond the UAVs' starts.
struct SiteTies {
  /// A thing that the detector knows, standing at a surveyed place.
  struct Marker {
    ArtifactClass kind = ArtifactClass::kCube;
    Vec3 position = Vec3::Zero();
  };

  std::vector<Marker> markers;
  /// A scan of some part that the UAVs will fly through; null for none.
  std::shared_ptr<const std::vector<Vec3f>> scan;
};

}  // namespace myotis
