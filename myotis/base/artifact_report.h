#pragma once

#include "myotis/core/artifact_class.h"
#include "myotis/core/geometry.h"

namespace myotis {

/// The base's claim that an artifact of this class lies here.
struct ArtifactReport {
  ArtifactClass kind = ArtifactClass::kSurvivor;
  Vec3 position = Vec3::Zero();
};

/// kUnknown: nobody scores reports, or the answer was lost.
enum class ReportResult { kPending, kScored, kMissed, kUnknown };

}  // namespace myotis
