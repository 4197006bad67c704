#include "myotis/campaign/campaign_run.h"

#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "myotis/io/output_file.h"

namespace myotis {
namespace {

constexpr std::string_view kFingerprintFile = "fingerprint.txt";
constexpr double kAwayFromStartM = 10;

/// Empty if there is no such file.
std::string last_line_of(const std::filesystem::path& file) {
  std::ifstream lines(file);
  std::string last;
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) last = line;
  }
  return last;
}

RunMeasures measures_in(const nlohmann::json& summary) {
  double crashes = 0;
  double landed = 0;
  double landed_away = 0;
  double stalls = 0;
  double flight_s = 0;
  double distance_m = 0;
  double drift_max_m = 0;
  const auto number = [](const nlohmann::json& value) {
    return value.is_null() ? std::nullopt : std::optional(value.get<double>());
  };
  for (const nlohmann::json& uav : summary.at("uavs")) {
    const std::string outcome = uav.at("outcome");
    crashes += outcome == "crashed" ? 1 : 0;
    landed += outcome == "landed" ? 1 : 0;
    landed_away += outcome == "landed" && uav.at("end_from_start_m").get<double>() > kAwayFromStartM ? 1 : 0;
    stalls += uav.at("stalls").get<double>();
    flight_s += uav.at("flight_s").get<double>();
    distance_m += uav.at("distance_m").get<double>();
    drift_max_m = std::max(drift_max_m, number(uav.at("drift_max_m")).value_or(INFINITY));
  }
  return {number(summary.at("score")),
          number(summary.at("artifacts")),
          crashes,
          landed,
          landed_away,
          stalls,
          flight_s,
          distance_m,
          drift_max_m,
          number(summary.at("explored")),
          number(summary.at("cpu").at("flight_s_per_cpu_s")),
          number(summary.at("cpu").at("peak_memory_mb"))};
}

}  // namespace

bool CampaignRun::gather() {
  std::ifstream summary(folder / "summary.json");
  if (!summary || last_line_of(folder / kFingerprintFile) != fingerprint) return false;
  try {
    const nlohmann::json json = nlohmann::json::parse(summary);
    if (json.value("interrupted", false)) return false;
    measures = measures_in(json);
    return true;
  } catch (const nlohmann::json::exception&) {
    // A power cut can leave the name without the content.
    return false;
  }
}

bool CampaignRun::outdated() const {
  return exists(folder / "summary.json") && last_line_of(folder / kFingerprintFile) != fingerprint;
}

void CampaignRun::prepare() const {
  // The summary first: it must not outlast the files that it vouches for.
  remove(folder / "summary.json");
  remove_all(folder);
  write_whole_file(folder / kFingerprintFile, fingerprint + '\n');
}

void CampaignRun::conclude(std::string_view ending) {
  if (gather()) return;
  const std::string last_words = last_line_of(log_file());
  failure = last_words.empty() ? std::string(ending) : fmt::format("{}: {}", ending, last_words);
}

}  // namespace myotis
