#pragma once

#include <optional>
#include <span>

#include "myotis/calibration/rigid_fit.h"

namespace myotis {

struct ScanAlignment {
  Pose T_reference_scan = Pose::Identity();
  /// As in ScanAgreement.
  double overlap = 0;
  double conflict = 0;
  double residual_m = 0;
  PoseSigma sigma;
};

/// Aligns two scans, each in its LiDAR's frame. Without a `guess` at T_reference_scan they must be about level and
/// within some 4 m of each other, at any heading. Throws InputError if they cannot determine the pose.
ScanAlignment align_scans(std::span<const Vec3f> scan, std::span<const Vec3f> reference,
                          const std::optional<Pose>& guess);

}  // namespace myotis
