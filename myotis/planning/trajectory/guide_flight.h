#pragma once

#include <vector>

#include "myotis/control/motion_smoother.h"
#include "myotis/planning/trajectory/speed_profile.h"

namespace myotis {

/// The smoothed flight of a guide along a line.
struct GuideFlight {
  std::vector<Reference> samples;
  /// For each sample, how far along the line the guide had come, and its speed.
  std::vector<double> progress_m;
  std::vector<double> speeds_mps;
  /// The moves that the guide needed to get from its start onto the line and under the profile.
  std::size_t recovery_steps = 0;
};

/// Steers the smoother's guide onto the line, and along it to its end as fast as the profile allows. The guide keeps
/// to the limits, but may accelerate with `recovery_mps2` until it has recovered from its start.
GuideFlight fly_guide(MotionSmoother smoother, const FlightLine& line, const SpeedProfile& profile,
                      const MotionLimits& limits, double recovery_mps2);

}  // namespace myotis
