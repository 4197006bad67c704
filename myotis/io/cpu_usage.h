#pragma once

#include <optional>
#include <vector>

#include "myotis/core/cpu_meter.h"

namespace myotis {

/// Seconds of CPU time, by CpuStage.
using StageTimes = std::array<double, kCpuStageNames.size()>;

struct UavCpuUsage {
  /// On the ground too.
  StageTimes total_s{};
  /// In each minute of its time in the air; the last is usually cut short.
  std::vector<StageTimes> by_minute_s;
};

/// Of the whole process, since it started.
struct ProcessUsage {
  double cpu_s = 0;
  double peak_memory_mb = 0;

  static ProcessUsage so_far();
};

/// Charges the CPU time of whichever thread runs a stage. One thread may use it at a time.
class ThreadCpuMeter final : public CpuMeter {
 public:
  using Clock = double (*)();
  static double thread_cpu_s();

  explicit ThreadCpuMeter(Clock clock_s = thread_cpu_s) : clock_s_(clock_s) {}

  void enter(CpuStage stage) override;
  void leave() override;
  /// How long the UAV has flown; nothing while it is on the ground.
  void set_flight_time(std::optional<double> flight_s);

  const UavCpuUsage& usage() const { return usage_; }

 private:
  void charge();

  Clock clock_s_;
  double charged_until_s_ = 0;
  std::vector<CpuStage> entered_;
  std::optional<std::size_t> minute_;
  UavCpuUsage usage_;
};

}  // namespace myotis
