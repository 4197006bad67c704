#include "myotis/campaign/local_runner.h"

#include <sched.h>

#include <map>
#include <thread>

#include "myotis/io/child_process.h"

namespace myotis {
namespace {

int usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

}  // namespace

void fly_runs_locally(std::span<CampaignRun> runs, int jobs, const CampaignWatcher& watch) {
  if (jobs == 0) jobs = usable_cores();
  std::map<std::size_t, ChildProcess> flying;
  for (std::size_t next = 0; next < runs.size() || !flying.empty();) {
    for (; next < runs.size() && std::ssize(flying) < jobs; ++next) {
      if (!runs[next].pending()) continue;
      try {
        runs[next].prepare();
        flying.try_emplace(next, runs[next].command, runs[next].log_file());
      } catch (const std::system_error& error) {
        runs[next].failure = error.what();
      }
    }
    if (!flying.empty()) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    for (auto& [index, child] : flying) {
      if (child.has_ended()) runs[index].conclude(child.ending());
    }
    std::erase_if(flying, [&](const auto& entry) { return !runs[entry.first].pending(); });
    watch();
  }
}

}  // namespace myotis
