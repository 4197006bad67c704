#pragma once

#include "myotis/mapping/cost_field.h"
#include "myotis/sim/sensors/sweeping_lidar.h"

namespace myotis {

double length_of_route(const Route& route);

/// A generated mine, mapped throughout from simulated scans at true poses.
class ExploredMine {
 public:
  /// Built at the first call, which takes seconds.
  static const ExploredMine& get();

  Surroundings surroundings() const { return {world_, {}, hazards_}; }
  const SphereMap& spheres() const { return spheres_; }
  /// Between random cells' centres, each over 300 m long.
  const std::vector<Route>& long_routes() const { return long_routes_; }

 private:
  ExploredMine();
  void scan_from(const Vec3& position);
  std::optional<Vec3> nearest_unvisited() const;
  void choose_long_routes();

  World world_;
  Hazards hazards_{std::vector<ScenarioHazard>()};
  /// Every ray returns, so that no corridor's axis stays unknown.
  SweepingLidar lidar_{Lidar{.max_range_m = 1000}, LidarModel().noise_m, Random(1)};
  DenseMap dense_{DenseMapSettings()};
  ObstacleField field_{dense_};
  SphereMap spheres_{{}, field_, 1};
  std::vector<Vec3> visited_;
  PointIndex visited_index_{4};
  std::vector<Route> long_routes_;
};

}  // namespace myotis
