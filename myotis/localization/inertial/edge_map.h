#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// The vertical edge of a surface, in the map's frame.
struct EdgeSighting {
  Vec3 position;
  /// Level, and pointing off the surface.
  Vec3 outwards;
  double sigma_m = 0;
};

/// A measurement of the position along one direction.
struct Shift {
  double length_m = 0;
  double sigma_m = 0;
};

/// The edges seen lately. They hold the position along a lone wall, which its plane cannot.
class EdgeMap {
 public:
  void insert(Time time, std::span<const EdgeSighting> sightings);
  /// The shift along `direction` that lays the sightings on edges that have stood still. The position along it is known
  /// to `sigma_m`.
  std::optional<Shift> match(std::span<const EdgeSighting> sightings, const Vec3& direction, double sigma_m) const;

 private:
  struct Edge {
    EdgeSighting mean;
    Time first_seen;
    Time last_seen;
    int sightings = 1;
  };

  std::vector<Edge> edges_;
};

}  // namespace myotis
