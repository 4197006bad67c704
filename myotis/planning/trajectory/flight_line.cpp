#include "myotis/planning/trajectory/flight_line.h"

#include <algorithm>

namespace myotis {

FlightLine::FlightLine(const std::vector<Vec3>& points) : nodes_{{points[0]}} {
  nodes_.reserve(points.size());
  Vec3 last_direction = Vec3::Zero();
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double section_m = std::max((points[i] - points[i - 1]).norm(), 1e-9);
    const Vec3 direction = (points[i] - points[i - 1]) / section_m;
    nodes_.push_back({points[i], length_m() + section_m});
    if (i > 1) nodes_[i - 1].curvature = 2 * (direction - last_direction) / (length_m() - nodes_[i - 2].distance_m);
    last_direction = direction;
  }
  if (nodes_.size() > 2) nodes_[0].curvature = nodes_[1].curvature;
}

std::size_t FlightLine::node_at(double distance_m) const {
  return std::ranges::upper_bound(nodes_.begin() + 1, nodes_.end(), distance_m, {}, &Node::distance_m) -
         nodes_.begin() - 1;
}

Vec3 FlightLine::position_at(double distance_m) const {
  const std::size_t index = node_at(distance_m);
  const Node& from = nodes_[index];
  if (distance_m <= 0 || index + 1 == nodes_.size()) return from.position;
  const Node& to = nodes_[index + 1];
  const double section_m = to.distance_m - from.distance_m;
  const double s = (distance_m - from.distance_m) / section_m;
  // The two parabolas through each end and its neighbours, blended: a Catmull-Rom spline.
  return from.position + s * (to.position - from.position) -
         square(section_m) * s * (1 - s) / 2 * ((1 - s) * from.curvature + s * to.curvature);
}

}  // namespace myotis
