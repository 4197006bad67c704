#include "myotis/processes/beliefs.h"

#include <algorithm>

namespace myotis {
namespace {

/// `samples` are in order, and the first is not after `time`.
std::pair<Pose, double> pose_and_control_error_at(const std::vector<ControlSample>& samples, Time time) {
  const auto after =
      std::ranges::upper_bound(samples, time, {}, [](const ControlSample& one) { return one.state.time; });
  const ControlSample& before = *std::prev(after);
  if (after == samples.end()) return {before.state.pose(), 0};
  const double share = seconds(time - before.state.time) / seconds(after->state.time - before.state.time);
  return {interpolate(before.state.pose(), after->state.pose(), share), before.control_error_m};
}

}  // namespace

void add_beliefs(std::vector<HandBack> lives, double cell_m, RunRecord::Flight& flight) {
  const Pose T_world_start = flight.truth.front().T_world_body;
  std::vector<ControlSample> samples{
      {{.position = T_world_start.translation(), .orientation = Quat(T_world_start.linear())}}};
  flight.onboard.cell_m = cell_m;
  for (HandBack& life : lives) {
    samples.insert(samples.end(), life.samples.begin(), life.samples.end());
    if (life.record.cell_m == 0) continue;
    flight.onboard = std::move(life.record);
    flight.cpu.total_s = life.cpu_s;
  }
  for (RunRecord::Sample& truth : flight.truth) {
    const auto [T_world_believed, control_error_m] = pose_and_control_error_at(samples, truth.time);
    truth.drift_m = (T_world_believed.translation() - truth.T_world_body.translation()).norm();
    truth.control_error_m = control_error_m;
  }
  for (TimedPose& estimate : flight.estimate)
    estimate.T_world_body = pose_and_control_error_at(samples, estimate.time).first;
}

}  // namespace myotis
