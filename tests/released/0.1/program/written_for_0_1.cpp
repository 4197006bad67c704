// Uses every name that the seven headers of 0.1 declare. Its argument is the folder of 0.1's fixtures.
#include <myotis/core/errors.h>
#include <myotis/core/vectors.h>
#include <myotis/io/cloud_file.h>
#include <myotis/mapping/cloud_router.h>
#include <myotis/mapping/route.h>
#include <myotis/search/search_reward.h>
#include <myotis/sim/simulation.h>

#include <iostream>
#include <type_traits>

namespace {

static_assert(std::is_same_v<myotis::Vec3, Eigen::Vector3d> && std::is_same_v<myotis::Vec3f, Eigen::Vector3f>);
static_assert(std::is_base_of_v<std::runtime_error, myotis::InputError>);
static_assert(std::is_nothrow_move_constructible_v<myotis::CloudRouter>);
static_assert(std::is_nothrow_move_assignable_v<myotis::CloudRouter>);

void require(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error("expected " + what);
}

void route_in_a_map(const std::filesystem::path& fixtures) {
  const std::vector<myotis::Vec3f> cloud = myotis::read_cloud_points(fixtures / "run/red/map.ply");
  require(cloud.size() == 1016, "all points of the map");
  const myotis::Vec3 start(0, 0, 1.3);
  const myotis::Vec3 goal(3, 0, 1.3);
  const myotis::CloudRouterOptions options{.clearance_m = 0.5, .risk_weight = 1};
  myotis::CloudRouter router(cloud, start);
  router = myotis::CloudRouter(cloud, start, options);
  const std::optional<myotis::Route> route = router.route(start, goal);
  require(route && route->cost >= (goal - start).norm(), "a route no cheaper than the straight line");
  const myotis::Route::Point& end = route->points.back();
  require(end.position == goal && end.clearance_m >= options.clearance_m, "a route that ends at the goal");
}

void fly_with_a_reward(const std::filesystem::path& fixtures) {
  const myotis::SearchReward reward = [](const myotis::GoalCandidate& goal) -> std::optional<double> {
    if (!goal.frontier) return goal.built_in_reward;
    return goal.value - goal.cost + goal.deeper - goal.position.z();
  };
  const myotis::GoalCandidate candidate{
      .position = {0, 0, 1}, .frontier = true, .value = 9, .cost = 2, .deeper = 1, .built_in_reward = 0};
  require(reward(candidate) == 7, "the reward's value");

  std::string warnings;
  const myotis::SimulationRequest request{.scenario = fixtures / "scenarios/room.yaml",
                                          .out = {},
                                          .force = false,
                                          .seed = 2,
                                          .threads = 1,
                                          .overrides = {"duration_s=1"},
                                          .reward = reward,
                                          .on_warning = [&](const std::string& warning) { warnings += warning; }};
  const myotis::SimulationResult result = myotis::run_simulation(request);
  require(warnings.empty(), "no warning, but got: " + warnings);
  require(result.score == 0 && result.artifacts == 2 && result.simulated_s > 0 && result.explored.value_or(0) > 0,
          "a look at the room, and no score");
  const myotis::SimulationResult::Flight& flight = result.flights.at(0);
  require(flight.name == "red" && flight.landed && !flight.crashed && flight.flight_s == 0 && flight.distance_m == 0 &&
              flight.crash_cause.empty(),
          "a UAV that stayed at its start");
}

bool is_refused(const std::filesystem::path& cloud) try {
  myotis::read_cloud_points(cloud);
  return false;
} catch (const myotis::InputError&) {
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  require(argc == 2, "the folder of the fixtures");
  const std::filesystem::path fixtures = argv[1];
  route_in_a_map(fixtures);
  fly_with_a_reward(fixtures);
  require(is_refused(fixtures / "missing.ply"), "an InputError for a missing file");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
