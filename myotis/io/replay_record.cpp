#include "myotis/io/replay_record.h"

namespace myotis {

std::vector<TimedPose> ReplayRecord::estimate() const {
  std::vector<TimedPose> poses;
  poses.reserve(scans.size());
  for (const Scan& scan : scans) poses.push_back({scan.time, scan.T_world_lidar});
  return poses;
}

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

ReplayRecord::Stretches ReplayRecord::stretches(const std::function<bool(const Scan&)>& chosen) const {
  Stretches found;
  for (std::size_t i = 0; i < scans.size(); ++i) {
    if (!chosen(scans[i])) continue;
    if (found.empty() || found.back().second + 1 != i) found.emplace_back(i, i);
    found.back().second = i;
  }
  return found;
}

}  // namespace myotis
