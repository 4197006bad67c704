#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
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
  /// Called before the flight, and before `out` is touched, with each "FILE: cause; cure" that says the world may not
  /// be what was meant: in another unit, on its side, or open to the sky. Throw from it to fly nothing.
  std::function<void(const std::string&)> on_warning;
};

/// Later versions may add members at the end, here and in Flight.
struct SimulationResult {
  struct Flight {
    std::string name;
    /// On the ground and unharmed, even if it never took off. Neither holds for a UAV that is still in the air.
    bool landed = false;
    bool crashed = false;
    double flight_s = 0;
    double distance_m = 0;
    /// What it hit, in words for a person; empty unless it crashed.
    std::string crash_cause;
  };

  int score = 0;
  /// How many the world holds.
  int artifacts = 0;
  double simulated_s = 0;
  /// The share of flyable space that some UAV saw; nothing in a world that is open to the outside.
  std::optional<double> explored;
  /// In the order of the scenario's UAVs.
  std::vector<Flight> flights;
};

/// Flies a mission. Throws InputError for bad input, and std::system_error if the folder cannot be written. What a
/// function of the request throws is thrown here.
SimulationResult run_simulation(const SimulationRequest& request);

}  // namespace myotis
