#include "myotis/sim/mission/round_robin.h"

#include <tbb/info.h>

#include <algorithm>
#include <deque>
#include <future>
#include <mutex>
#include <span>

namespace myotis {

RoundRobin::RoundRobin(int threads) {
  const int cores = tbb::info::default_concurrency();
  threads_ = threads > 0 ? std::min(threads, cores) : cores;
}

void RoundRobin::run_in_order(const std::vector<Chain>& chains) {
  for (const Chain& chain : chains) {
    for (const auto& step : chain) step();
  }
}

// Standard threads, and not TBB's: ThreadSanitizer cannot see how those of its packaged library meet.
void RoundRobin::run(const std::vector<Chain>& chains) const {
  const int workers = std::min(threads_, static_cast<int>(chains.size()));
  if (workers <= 1) return run_in_order(chains);
  using Rest = std::span<const std::function<void()>>;
  std::deque<Rest> waiting(chains.begin(), chains.end());
  std::mutex guard;
  const auto work = [&] {
    std::unique_lock lock(guard);
    while (!waiting.empty()) {
      const Rest rest = waiting.front();
      waiting.pop_front();
      lock.unlock();
      if (!rest.empty()) rest.front()();
      lock.lock();
      if (rest.size() > 1) waiting.push_back(rest.subspan(1));
    }
  };
  std::vector<std::future<void>> others(workers - 1);
  for (std::future<void>& other : others) other = std::async(std::launch::async, work);
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace myotis
