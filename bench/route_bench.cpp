// The SphereMap against A* on the grid. An iteration finds all of the explored mine's long routes.
#include "bench/counters.h"
#include "bench/explored_mine.h"
#include "bench/grid_astar.h"

namespace myotis {
namespace {

/// L + c·R by the clearance all along the route, whatever its planner made of it.
double measured_cost(const Route& route, const SphereMap& map) {
  constexpr double kStepM = 0.1;
  double cost = 0;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    const Vec3& from = route.points[i - 1].position;
    const Vec3 leg = route.points[i].position - from;
    const int steps = static_cast<int>(std::ceil(leg.norm() / kStepM));
    for (int step = 0; step < steps; ++step) {
      const double clearance_m = map.field().clearance(from + leg * (step + 0.5) / steps, kMaxSphereRadiusM);
      cost += map.graph().cost_of(leg.norm() / steps, clearance_m);
    }
  }
  return cost;
}

/// Times `plan` between the ends of each long route, and gives what it found.
std::vector<Route> time_routes(benchmark::State& state, const auto& plan) {
  const std::vector<Route>& wanted = ExploredMine::get().long_routes();
  std::vector<Route> found(wanted.size());
  for ([[maybe_unused]] const auto iteration : state) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      found[i] = plan(wanted[i].points.front().position, wanted[i].points.back().position).value();
    }
  }
  state.counters["per_route"] = cpu_time_per(found.size());
  for (const Route& route : found) state.counters["length_m"].value += length_of_route(route) / std::ssize(found);
  return found;
}

void route_through_spheres(benchmark::State& state) {
  const SphereMap& map = ExploredMine::get().spheres();
  time_routes(
      state, [&](const Vec3& start, const Vec3& goal) { return CostField::route(map, KeepOuts::none(), start, goal); });
}

void route_over_grid(benchmark::State& state) {
  const ExploredMine& mine = ExploredMine::get();
  static GridAStar grid(mine.spheres());
  const std::vector<Route> best =
      time_routes(state, [](const Vec3& start, const Vec3& goal) { return grid.route(start, goal); });
  Eigen::ArrayXd ratios(best.size());
  for (int i = 0; i < ratios.size(); ++i) {
    ratios[i] = measured_cost(mine.long_routes()[i], mine.spheres()) / measured_cost(best[i], mine.spheres());
  }
  state.counters["cost_ratio"] = ratios.mean();
  state.counters["cost_ratio_max"] = ratios.maxCoeff();
}

void measure_clearances(benchmark::State& state) {
  const ExploredMine& mine = ExploredMine::get();
  Random random(1);
  std::vector<Vec3> points;
  for (const Route::Point& point : mine.long_routes()[0].points) {
    for (int i = 0; i < 100; ++i)
      points.emplace_back(point.position + random.uniform(0, point.clearance_m) * random.direction());
  }
  for ([[maybe_unused]] const auto iteration : state) {
    for (const Vec3& point : points) benchmark::DoNotOptimize(mine.spheres().field().nearest(point, kMaxSphereRadiusM));
  }
  state.counters["per_point"] = cpu_time_per(points.size());
}

BENCHMARK(measure_clearances)->Name("clearance/obstacle_field")->Unit(benchmark::kMillisecond);
BENCHMARK(route_through_spheres)->Name("route/sphere_map")->Unit(benchmark::kMillisecond);
BENCHMARK(route_over_grid)->Name("route/grid_astar")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace myotis
