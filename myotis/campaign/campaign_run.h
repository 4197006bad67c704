#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace myotis {

/// A figure by which runs are compared.
struct CampaignMeasure {
  std::string_view key;
  std::string_view heading;
  int decimals;
};

inline constexpr std::array<CampaignMeasure, 12> kCampaignMeasures{{{"score", "Score", 1},
                                                                    {"artifacts", "Artifacts", 0},
                                                                    {"crashes", "Crashes", 2},
                                                                    {"landed", "Landed", 2},
                                                                    {"landed_away", "Landed away", 2},
                                                                    {"stalls", "Stalls", 2},
                                                                    {"flight_s", "Flight, s", 0},
                                                                    {"distance_m", "Distance, m", 0},
                                                                    {"drift_max_m", "Drift, m", 2},
                                                                    {"explored", "Explored", 2},
                                                                    {"flight_s_per_cpu_s", "CPU rate", 1},
                                                                    {"peak_memory_mb", "Memory, MB", 0}}};

/// In the order of kCampaignMeasures.
using RunMeasures = std::array<std::optional<double>, kCampaignMeasures.size()>;

/// One mission of a campaign. Its folder alone says whether it is finished: the inputs' fingerprint is written before
/// the flight, and the simulator's summary appears whole after it. So the campaign itself may die at any moment.
struct CampaignRun {
  std::string scenario;
  std::string override_name;
  int seed = 1;
  std::filesystem::path folder;
  /// The program and its arguments.
  std::vector<std::string> command;
  /// Of all that decides the outcome.
  std::string fingerprint;
  /// Once it is finished.
  std::optional<RunMeasures> measures;
  /// Once it has failed.
  std::string failure;

  bool pending() const { return !measures && failure.empty(); }
  std::filesystem::path log_file() const { return folder / "log.txt"; }

  /// Takes the measures from the folder, if that holds a finished run of the same inputs.
  bool gather();
  /// Whether the folder holds a finished run of other inputs.
  bool outdated() const;
  /// Empties the folder, and notes the inputs in it.
  void prepare() const;
  /// Call when its process is gone. If it did not finish, it has failed: by `ending` and its log's last line.
  void conclude(std::string_view ending);
};

/// Called again and again while runs are under way.
using CampaignWatcher = std::function<void()>;

}  // namespace myotis
