#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/localization/cell_grid.h"
#include "myotis/localization/plane_map.h"

namespace myotis {

/// How much brighter a spot is than its range and its angle to the ray explain, as a logarithm.
struct ReflectivitySample {
  /// In the map's frame.
  Vec3 position;
  float contrast = 0;
};

/// For the nearer of `points`, which are `placed` on `planes`. How the LiDAR's intensity falls with range and angle is
/// fitted to the scan itself. Empty if the surfaces are evenly bright.
std::vector<ReflectivitySample> reflectivity_of(std::span<const LidarPoint> points, const PlacedScan& placed,
                                                const PlaneMap& planes);

/// The patches of reflectivity on walls whose shape says nothing of the way along them.
class ReflectivityMap {
 public:
  /// Of the shift that match() gives.
  static constexpr double kSigmaM = 0.03;

  void insert(std::span<const ReflectivitySample> samples);
  /// The shift along `direction` that lays the samples' pattern on the map's; nothing unless one clearly does.
  std::optional<double> match(std::span<const ReflectivitySample> samples, const Vec3& direction) const;

 private:
  struct Cell {
    float mean = 0;
    float count = 0;
  };

  tsl::robin_map<std::uint64_t, Cell, CellKeyHash> cells_;
};

}  // namespace myotis
