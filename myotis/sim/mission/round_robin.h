#pragma once

#include <functional>
#include <vector>

namespace myotis {

/// Runs chains of steps side by side. Each chain's steps run in order, and the chains take turns at the threads, so
/// that five equal chains keep two threads busy to the end.
class RoundRobin {
 public:
  using Chain = std::vector<std::function<void()>>;

  /// 0 for one a core.
  explicit RoundRobin(int threads);

  /// Returns when all are done. What a step throws is thrown here.
  void run(const std::vector<Chain>& chains) const;
  /// The same on the calling thread alone.
  static void run_in_order(const std::vector<Chain>& chains);

 private:
  int threads_;
};

}  // namespace myotis
