// Flies a mission with a search reward of your own: this one takes frontiers first, and low places before high ones.
#include <myotis/sim/simulation.h>

#include <iostream>

namespace {

std::optional<double> lowest_frontier_first(const myotis::GoalCandidate& goal) {
  if (!goal.frontier) return goal.built_in_reward - 100;
  return goal.value - goal.cost - 10 * goal.position.z();
}

void print_warning(const std::string& warning) { std::cerr << "warning: " << warning << '\n'; }

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: own_reward SCENARIO.yaml RUN_FOLDER\n";
    return 2;
  }
  const myotis::SimulationResult result = myotis::run_simulation({.scenario = argv[1],
                                                                  .out = argv[2],
                                                                  .overrides = {"detector=modelled"},
                                                                  .reward = lowest_frontier_first,
                                                                  .on_warning = print_warning});

  std::cout << "Score: " << result.score << " of " << result.artifacts << '\n';
  for (const myotis::SimulationResult::Flight& flight : result.flights) {
    std::cout << flight.name << ": " << flight.distance_m << " m, " << (flight.landed ? "landed" : "not landed")
              << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
