#include "myotis/search/tour.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace myotis {
namespace {

constexpr int kMostTourPasses = 6;
constexpr int kLongestMovedRun = 3;
constexpr double kLeastSaving = 1e-6;

}  // namespace

double Tour::cost_of(std::span<const int> order) const {
  double total = 0;
  double weight = 1;
  int at = start();
  for (const int stop : order) {
    total += weight * costs_(std::exchange(at, stop), stop);
    weight *= discount_;
  }
  return total + weight * costs_(at, end());
}

std::vector<int> Tour::mended(std::vector<int> order, double commitment) const {
  const int first = order.empty() ? -1 : order.front();
  double least = 0;
  std::vector<int> tried;
  const auto keep_if_better = [&] {
    const double cost = cost_of(tried) - (tried.front() == first ? commitment : 0);
    if (cost > least - kLeastSaving) return false;
    least = cost;
    order = tried;
    return true;
  };

  for (int stop = 0; stop < stops(); ++stop) {
    if (std::ranges::count(order, stop) > 0) continue;
    const std::vector<int> without = order;
    least = std::numeric_limits<double>::infinity();
    for (int place = 0; place <= std::ssize(without); ++place) {
      tried = without;
      tried.insert(tried.begin() + place, stop);
      keep_if_better();
    }
  }
  if (order.empty()) return order;
  least = std::numeric_limits<double>::infinity();
  tried = order;
  keep_if_better();

  // 2-opt turns a run round; Or-opt moves a short one.
  bool improved = true;
  for (int pass = 0; pass < kMostTourPasses && std::exchange(improved, false); ++pass) {
    for (int from = 0; from < stops(); ++from) {
      for (int to = from + 2; to <= stops(); ++to) {
        tried = order;
        std::reverse(tried.begin() + from, tried.begin() + to);
        improved |= keep_if_better();
        for (int run = 1; run <= std::min(kLongestMovedRun, to - from - 1); ++run) {
          for (const int middle : {from + run, to - run}) {
            tried = order;
            std::rotate(tried.begin() + from, tried.begin() + middle, tried.begin() + to);
            improved |= keep_if_better();
          }
        }
      }
    }
  }
  return order;
}

std::vector<int> Tour::pruned(std::vector<int> order, std::span<const double> worth) const {
  // The best way to each stop in turn, which may leave out any of those before it.
  struct Way {
    double profit = -std::numeric_limits<double>::infinity();
    std::size_t previous = 0;
  };
  order.insert(order.begin(), start());
  order.push_back(end());
  std::vector<Way> ways(order.size());
  ways[0].profit = 0;
  for (std::size_t to = 1; to < order.size(); ++to) {
    for (std::size_t from = 0; from < to; ++from) {
      const double profit =
          ways[from].profit - costs_(order[from], order[to]) + (order[to] == end() ? 0 : worth[order[to]]);
      if (profit > ways[to].profit) ways[to] = {profit, from};
    }
  }
  std::vector<int> kept;
  for (std::size_t at = ways.back().previous; at > 0; at = ways[at].previous) kept.insert(kept.begin(), order[at]);
  return kept;
}

}  // namespace myotis
