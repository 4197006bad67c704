#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "myotis/search/search_reward.h"

namespace myotis {

/// The arguments of `myotis simulate`. Later versions may add members at the end.
struct SimulationRequest {
  /// Empty for the built-in demo.
  std::filesystem::path scenario;
  /// The run's folder; empty to write none.
  std::filesystem::path out;
  /// Whether to replace a run that `out` holds.
  bool force = false;
  std::uint64_t seed = 1;
  /// 0 for one a core.
  int threads = 0;
  /// Each is KEY=VALUE, as for --set.
  std::vector<std::string> overrides;
  /// Empty for the scenario's strategy.
  SearchReward reward;
};

/// Later versions may add members at the end.
struct SimulationResult {
  struct Flight {
    std::string name;
    bool landed = false;
    bool crashed = false;
    double flight_s = 0;
    double distance_m = 0;
  };

  int score = 0;
  int artifacts = 0;
  double simulated_s = 0;
  /// The share of flyable space that some UAV saw; nothing in a world that is open to the outside.
  std::optional<double> explored;
  std::vector<Flight> flights;
};

/// Flies a mission. Throws InputError for bad input, and std::system_error if the folder cannot be written.
SimulationResult run_simulation(const SimulationRequest& request);

}  // namespace myotis
