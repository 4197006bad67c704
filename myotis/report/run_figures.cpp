#include "myotis/report/run_figures.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <set>

#include "myotis/mapping/grid_index.h"

namespace myotis {
namespace {

int count_standstills(const std::vector<RunRecord::Sample>& truth) {
  constexpr double kStallRadiusM = 2;
  constexpr Duration kStall = std::chrono::seconds(30);
  int stalls = 0;
  for (const RunRecord::Sample* anchor = truth.data(); const RunRecord::Sample& sample : truth) {
    const double moved_m = (sample.T_world_body.translation() - anchor->T_world_body.translation()).norm();
    const bool stalled = sample.airborne && sample.time - anchor->time >= kStall;
    stalls += static_cast<int>(stalled);
    if (stalled || !sample.airborne || moved_m > kStallRadiusM) anchor = &sample;
  }
  return stalls;
}

/// A UAV circles when it comes through one place for the fourth time with no new ground in between.
int count_circlings(const std::vector<RunRecord::Sample>& truth) {
  constexpr double kPlaceM = 2.5;
  constexpr int kCirclingPasses = 4;
  using Place = GridIndex<RunRecord>;
  std::set<Place> flown;
  std::map<Place, int> passes;
  std::optional<Vec3> last;
  int circlings = 0;
  for (const RunRecord::Sample& sample : truth) {
    const Vec3 position = sample.T_world_body.translation();
    const Place place = Place::containing(position, 1 / kPlaceM);
    if (last && ((position - *last).norm() < kPlaceM || Place::containing(*last, 1 / kPlaceM) == place)) continue;
    last = position;
    if (flown.insert(place).second) passes.clear();
    if (++passes[place] < kCirclingPasses) continue;
    ++circlings;
    passes.clear();
  }
  return circlings;
}

Pose true_pose_at(const RunRecord::Flight& flight, Time time) {
  const auto after = std::ranges::lower_bound(flight.truth, time, {}, &RunRecord::Sample::time);
  if (after == flight.truth.end()) return flight.truth.back().T_world_body;
  if (after == flight.truth.begin()) return after->T_world_body;
  const RunRecord::Sample& before = *std::prev(after);
  return interpolate(before.T_world_body, after->T_world_body,
                     seconds(time - before.time) / seconds(after->time - before.time));
}

std::optional<double> worst_closure_error_m(const RunRecord& run, const RunRecord::Flight& flight) {
  std::optional<double> worst_m;
  for (const SlamRecord::Closure& closure : flight.onboard.slam.closures) {
    if (!closure.kept || closure.other == kBaseId || closure.other > run.flights.size()) continue;
    const Vec3 there = true_pose_at(run.flights[closure.other - 1], closure.other_time) * run.lidar_on_body;
    const double error_m = (true_pose_at(flight, closure.time) * closure.other_position - there).norm();
    worst_m = std::max(worst_m.value_or(0), error_m);
  }
  return worst_m;
}

}  // namespace

bool is_aloft(const RunRecord::Flight& flight, const RunRecord::Sample& sample) {
  const auto over = [&](const RunRecord::Sample& at_rest) {
    constexpr double kPadRadiusM = 0.5;
    constexpr double kPadHeightM = 1;
    const Vec3 offset = sample.T_world_body.translation() - at_rest.T_world_body.translation();
    return offset.head<2>().norm() < kPadRadiusM && std::abs(offset.z()) < kPadHeightM;
  };
  const bool landed = flight.outcome == RunRecord::Outcome::kLanded;
  return sample.airborne && !over(flight.truth.front()) && !(landed && over(flight.truth.back()));
}

FlightFigures figures_of(const RunRecord& run, std::size_t flight_index) {
  const RunRecord::Flight& flight = run.flights.at(flight_index);
  FlightFigures figures;
  double drift_squares = 0;
  double control_squares = 0;
  int airborne = 0;
  for (const RunRecord::Sample& sample : flight.truth) {
    figures.drift_max_m = std::max(figures.drift_max_m, sample.drift_m);
    drift_squares += square(sample.drift_m);
    if (!sample.airborne) continue;
    ++airborne;
    control_squares += square(sample.control_error_m);
    if (is_aloft(flight, sample)) {
      figures.clearance_min_m = std::min(figures.clearance_min_m.value_or(sample.clearance_m), sample.clearance_m);
    }
  }
  if (!flight.truth.empty()) {
    figures.drift_rms_m = std::sqrt(drift_squares / static_cast<double>(flight.truth.size()));
    figures.end_from_start_m =
        (flight.truth.back().T_world_body.translation() - flight.truth.front().T_world_body.translation()).norm();
  }
  figures.stalls = count_standstills(flight.truth) + count_circlings(flight.truth);
  figures.closure_error_max_m = worst_closure_error_m(run, flight);
  if (airborne > 0) figures.control_error_rms_m = std::sqrt(control_squares / airborne);
  if (const std::size_t id = flight_index + 1; id < run.radios.size()) figures.bytes_sent = run.radios[id].bytes_sent;
  std::ranges::copy_if(flight.onboard.events, std::back_inserter(figures.faults),
                       [](const UavEvent& event) { return event.kind == UavEvent::Kind::kFault; });
  return figures;
}

int score_of(const RunRecord& run) {
  return static_cast<int>(std::ranges::count(run.reports, true, &RunRecord::Report::scored));
}

std::string_view name_of(RunRecord::Outcome outcome) {
  static constexpr std::array kNames{"landed", "crashed", "flying"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

std::string_view name_of(UavEvent::Kind kind) {
  static constexpr std::array kNames{"state", "goal_chosen", "goal_dropped", "fault", "hazard", "command"};
  return kNames.at(static_cast<std::size_t>(kind));
}

}  // namespace myotis
