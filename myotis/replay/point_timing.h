#pragma once

#include <string>
#include <vector>

#include "myotis/core/readings.h"

namespace myotis {

/// A guess at when the points of a scan without times were taken.
struct PointTiming {
  enum class Kind {
    /// All at once, as in a scan that has been de-skewed.
    kInstant,
    /// Evenly, in the order of the points.
    kByOrder,
    /// By a LiDAR that spins as the order of the points shows.
    kByOrderedSpin,
    /// By a LiDAR that spins from `first_azimuth` in the sense of `spin`.
    kBySpin
  };

  Kind kind = Kind::kInstant;
  Duration sweep{};
  /// 1 is anticlockwise.
  int spin = 1;
  double first_azimuth = 0;

  /// Gives times to a scan of no length, whose instant becomes the middle of its sweep.
  void apply(LidarScan& scan) const;
};

/// The guesses that are worth a trial on scans like this one, the likeliest first.
std::vector<PointTiming> plausible_timings(const LidarScan& scan, Duration sweep);

}  // namespace myotis
