#pragma once

#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// A smooth curve through points, by distance along it.
class FlightLine {
 public:
  struct Node {
    Vec3 position;
    double distance_m = 0;
    /// The change of direction for each metre.
    Vec3 curvature = Vec3::Zero();
  };

  explicit FlightLine(const std::vector<Vec3>& points);

  const std::vector<Node>& nodes() const { return nodes_; }
  double length_m() const { return nodes_.back().distance_m; }
  /// The last node that is not beyond `distance_m`.
  std::size_t node_at(double distance_m) const;
  /// The ends, for distances beyond them.
  Vec3 position_at(double distance_m) const;

 private:
  std::vector<Node> nodes_;
};

}  // namespace myotis
