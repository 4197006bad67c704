#pragma once

#include "myotis/calibration/rigid_fit.h"
#include "myotis/calibration/surface_scan.h"

namespace myotis {

/// Point-to-plane ICP on a few hundred points, which draws them in from a metre or two and about 20°. Takes and
/// returns T_target_source.
Pose align_roughly(const SurfaceScan& source, const SurfaceScan& target, Pose start);
/// The same on all points from nearby, until a step turns by less than a thousandth of a degree.
Pose align_finely(const SurfaceScan& source, const SurfaceScan& target, Pose start);

struct ScanAgreement {
  /// The target's surfaces that the source lies on.
  std::vector<OrientedPoint> shared;
  /// The share of the source's surfaces that lie on the target's.
  double overlap = 0;
  /// The share of both scans' surfaces that stand where the other saw free space. Floors and a corner overlap in any
  /// two rooms, and more so the closer the LiDARs are put; this tells the right pose from the wrong ones.
  double conflict = 0;
  /// The root mean square distance from the shared surfaces.
  double residual_m = 0;
  /// Takes each direction around the LiDAR for one measurement, since neighbouring points err together.
  PoseSigma sigma;
};

ScanAgreement agreement_of(const SurfaceScan& source, const SurfaceScan& target, const Pose& T_target_source);

}  // namespace myotis
