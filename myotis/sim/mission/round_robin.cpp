#include "myotis/sim/mission/round_robin.h"

#include <tbb/concurrent_queue.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <span>

namespace myotis {

struct RoundRobin::Threads {
  tbb::task_arena arena;
};

RoundRobin::RoundRobin(int threads) {
  const int cores = tbb::info::default_concurrency();
  threads_ = std::make_unique<Threads>(tbb::task_arena(threads > 0 ? std::min(threads, cores) : cores));
}

RoundRobin::~RoundRobin() = default;

void RoundRobin::run_in_order(const std::vector<Chain>& chains) {
  for (const Chain& chain : chains) {
    for (const auto& step : chain) step();
  }
}

void RoundRobin::run(const std::vector<Chain>& chains) {
  const int workers = std::min(threads_->arena.max_concurrency(), static_cast<int>(chains.size()));
  if (workers <= 1) return run_in_order(chains);
  using Rest = std::span<const std::function<void()>>;
  tbb::concurrent_queue<Rest> waiting;
  for (const Chain& chain : chains) waiting.emplace(chain);
  const auto work = [&](int /*worker*/) {
    for (Rest rest; waiting.try_pop(rest);) {
      if (!rest.empty()) rest.front()();
      if (rest.size() > 1) waiting.push(rest.subspan(1));
    }
  };
  threads_->arena.execute([&] { tbb::parallel_for(0, workers, work, tbb::simple_partitioner()); });
}

}  // namespace myotis
