#include "myotis/io/replay_record.h"

namespace myotis {

double ReplayRecord::distance_m() const {
  double sum_m = 0;
  for (std::size_t i = 1; i < scans.size(); ++i) {
    sum_m += (scans[i].T_world_lidar.translation() - scans[i - 1].T_world_lidar.translation()).norm();
  }
  return sum_m;
}

double ReplayRecord::mean_ms(float Scan::*part) const {
  double sum_ms = 0;
  for (const Scan& scan : scans) sum_ms += scan.*part;
  return sum_ms / static_cast<double>(scans.size());
}

std::vector<std::pair<std::size_t, std::size_t>> ReplayRecord::degenerate_stretches() const {
  std::vector<std::pair<std::size_t, std::size_t>> stretches;
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (!scans[i].degenerate) continue;
    if (stretches.empty() || stretches.back().second + 1 != i) stretches.emplace_back(i, i);
    stretches.back().second = i;
  }
  return stretches;
}

}  // namespace myotis
