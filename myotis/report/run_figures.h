#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "myotis/report/run_record.h"

// The figures and words that summary.json and report.html share.
namespace myotis {

struct FlightFigures {
  /// Over the samples that are `aloft`; nothing if there are none.
  std::optional<double> clearance_min_m;
  double drift_max_m = 0;
  double drift_rms_m = 0;
  /// While airborne.
  double control_error_rms_m = 0;
  /// Spans of 30 s in the air without getting 2 m away, whether or not it was told to wait.
  int stalls = 0;
  double end_from_start_m = 0;
  /// Of the closures that it found and kept, by the truth; nothing without any.
  std::optional<double> closure_error_max_m;
  std::uint64_t bytes_sent = 0;
  std::vector<UavEvent> faults;
};

FlightFigures figures_of(const RunRecord& run, std::size_t flight_index);

/// Airborne, and clear of the floor that it took off from or landed on, which is no obstacle.
bool is_aloft(const RunRecord::Flight& flight, const RunRecord::Sample& sample);

int score_of(const RunRecord& run);

std::string_view name_of(RunRecord::Outcome outcome);
/// As written in files: "goal_chosen".
std::string_view name_of(UavEvent::Kind kind);

}  // namespace myotis
