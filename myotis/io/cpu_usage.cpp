#include "myotis/io/cpu_usage.h"

#include <ctime>
#include <fstream>
#include <string>
#include <utility>

namespace myotis {
namespace {

double read_cpu_clock_s(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// getrusage() would count in the memory of the process that started this one.
double peak_resident_mb() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024 / 1e6;
}

}  // namespace

ProcessUsage ProcessUsage::so_far() { return {read_cpu_clock_s(CLOCK_PROCESS_CPUTIME_ID), peak_resident_mb()}; }

double ThreadCpuMeter::thread_cpu_s() { return read_cpu_clock_s(CLOCK_THREAD_CPUTIME_ID); }

void ThreadCpuMeter::enter(CpuStage stage) {
  charge();
  entered_.push_back(stage);
}

void ThreadCpuMeter::leave() {
  charge();
  entered_.pop_back();
}

void ThreadCpuMeter::set_flight_time(std::optional<double> flight_s) {
  minute_.reset();
  if (!flight_s) return;
  minute_ = static_cast<std::size_t>(*flight_s / 60);
  if (usage_.by_minute_s.size() <= *minute_) usage_.by_minute_s.resize(*minute_ + 1);
}

void ThreadCpuMeter::charge() {
  const double now_s = clock_s_();
  const double spent_s = now_s - std::exchange(charged_until_s_, now_s);
  if (entered_.empty()) return;
  const auto stage = static_cast<std::size_t>(entered_.back());
  usage_.total_s[stage] += spent_s;
  if (minute_) usage_.by_minute_s[*minute_][stage] += spent_s;
}

}  // namespace myotis
