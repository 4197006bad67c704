#pragma once

#include <filesystem>
#include <fstream>
#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/io/cpu_usage.h"
#include "myotis/mission/uav_record.h"

// What `fly` tells a simulator that started it, for the run's folder. Both are one build on one machine, so values go
// as they lie in memory, and the file is not kept.
namespace myotis {

struct ControlSample {
  VehicleState state;
  /// From the reference to the estimate; 0 with the motors off.
  double control_error_m = 0;
  bool airborne = false;
};

struct HandBack {
  std::vector<ControlSample> samples;
  /// Empty if the process was killed.
  UavRecord record;
  StageTimes cpu_s{};
};

/// Writes as the flight goes on, so that a killed process leaves its samples.
class HandBackWriter {
 public:
  explicit HandBackWriter(const std::filesystem::path& file);

  void add(std::span<const ControlSample> samples);
  void finish(const UavRecord& record, const StageTimes& cpu_s);

 private:
  std::ofstream stream_;
};

/// As much of it as was written.
HandBack read_hand_back(const std::filesystem::path& file);

}  // namespace myotis
