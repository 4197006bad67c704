#pragma once

#include <vector>

#include "myotis/mapping/point_index.h"

namespace myotis {

/// The places that the UAV has been, each joined to the one that it came from: a way home that needs no map.
class VisitTree {
 public:
  explicit VisitTree(double vehicle_radius_m) : same_place_m_(kSamePlaceRadii * vehicle_radius_m) {}

  /// Notes that the UAV spent `stay_s` at `position`. Call it several times a second.
  void visit(const Vec3& position, double stay_s, AnchorId anchor = 0);
  void follow(const AnchorMoves& moves);

  /// From the last place visited back to the first, leaving out the loops flown on the way.
  std::vector<Vec3> way_home() const;
  /// The time spent within `radius_m` of `position`.
  double time_near(const Vec3& position, double radius_m) const;

 private:
  struct Place {
    Vec3 position;
    int parent;
    double from_root_m;
    double stay_s;
    AnchorId anchor;
  };

  /// Two places this close, each with a vehicle's room around it, cannot have a wall between them.
  static constexpr double kSamePlaceRadii = 1.85;

  double same_place_m_;
  std::vector<Place> places_;
  PointIndex index_{4};
  int current_ = -1;
};

}  // namespace myotis
