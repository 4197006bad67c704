#pragma once

#include <vector>

#include "myotis/planning/local_planner.h"

namespace myotis {

/// A long line of stops, and how far along it the UAV has come.
class Guide {
 public:
  Guide() = default;
  explicit Guide(std::vector<Stop> stops);

  /// Moves on to the leg, among the next few, that is nearest to `position`. It passes a stop that has a heading only
  /// once it has come close to it.
  void advance(const Vec3& position);

  /// The stops ahead, as far as the carrot that slides `distance_m` in front of `position`.
  std::vector<Stop> ahead(const Vec3& position, double distance_m) const;
  double remaining_m(const Vec3& position) const;
  bool empty() const { return stops_.empty(); }

 private:
  std::vector<Stop> stops_;
  std::vector<double> to_end_m_;
  std::size_t next_ = 0;
};

}  // namespace myotis
