#include "myotis/planning/trajectory/generator.h"

#include <algorithm>
#include <cmath>

#include "myotis/control/braking.h"
#include "myotis/planning/trajectory/elastic_band.h"
#include "myotis/planning/trajectory/guide_flight.h"
#include "myotis/planning/trajectory/heading_profile.h"

namespace myotis {
namespace {

constexpr int kTimingAttempts = 8;
/// The guide's speed is multiplied by this wherever the flight left its corridor.
constexpr double kSlowDown = 0.7;
constexpr double kSlowestCrawlMps = 0.03;
/// In a bend, a sample may be nearer to a station that its guide has yet to reach.
constexpr std::size_t kStationsAhead = 6;
/// A start that is less above a speed limit is slowed without the emergency limits.
constexpr double kToleratedSpeedRatio = 1.25;
constexpr double kToleratedSpeedMps = 0.1;

/// The line through one path's corridor, and the search for its timing.
class LineTiming {
 public:
  LineTiming(const Reference& start, std::span<const CorridorStation> stations, const MotionLimits& limits)
      : limits_(limits),
        smoothing_(Smoothing::within(limits)),
        smoother_(start, smoothing_),
        stations_(stations),
        first_(first_station(start.position)),
        line_(relax_band(stations.subspan(first_), smoother_.guide())),
        profile_(line_, stations.subspan(first_), limits, smoothing_),
        recovery_mps2_(limits.acceleration_mps2),
        memory_steps_(2 + std::lround(3 * smoothing_.delay_s() / kKnotStepS)) {}

  GuideFlight search() {
    for (int attempt = 0; attempt < kTimingAttempts; ++attempt) {
      GuideFlight flight = fly_guide(smoother_, line_, profile_, limits_, recovery_mps2_);
      if (!harden_recovery(flight) && !slow_where_outside(flight)) return flight;
    }
    // The fallback is to crawl all the way.
    for (const FlightLine::Node& node : line_.nodes()) {
      profile_.limit(node.distance_m, node.distance_m, crawl_mps(node.distance_m));
    }
    profile_.update();
    return fly_guide(smoother_, line_, profile_, limits_, recovery_mps2_);
  }

  /// The heading of the station that each sample is passing.
  std::vector<double> wanted_headings(const GuideFlight& flight) const {
    const auto delay = static_cast<std::size_t>(std::lround(1.5 + smoothing_.delay_s() / kKnotStepS));
    std::vector<double> headings(flight.samples.size(), stations_.back().heading);
    for (std::size_t i = 0; i + 1 < headings.size(); ++i) {
      const double progress_m = flight.progress_m[i - std::min(i, delay)];
      const std::size_t node = line_.node_at(progress_m);
      if (node + 1 == line_.nodes().size()) break;
      const double from_m = line_.nodes()[node].distance_m;
      const double share = (progress_m - from_m) / (line_.nodes()[node + 1].distance_m - from_m);
      const double heading = stations_[first_ + node].heading;
      headings[i] = heading + share * wrap_angle(stations_[first_ + node + 1].heading - heading);
    }
    return headings;
  }

 private:
  /// The guide starts ahead of the UAV, and the line with it. One section at least is left, if there is one.
  std::size_t first_station(const Vec3& start) const {
    const Vec3& guide = smoother_.guide().position;
    const double reach_m = 1.5 * (guide - start).norm() + 2 * stations_[0].corridor_m;
    return nearest_early_station(stations_.first(std::max<std::size_t>(stations_.size() - 1, 1)), guide, reach_m);
  }

  std::size_t station_at(double progress_m) const { return first_ + line_.node_at(progress_m); }

  /// At this speed, smoothing keeps even a sharp corner within the corridor's reserve.
  double crawl_mps(double progress_m) const {
    const double reserve_m = corridor_reserve_m(stations_[station_at(progress_m)].corridor_m);
    return std::max(reserve_m / std::sqrt(2 * smoothing_.cut_s2()), kSlowestCrawlMps);
  }

  /// A sample is a mean of the guide's last places, so it is looked for in the corridor along those.
  bool is_outside(const GuideFlight& flight, std::size_t sample) const {
    const std::size_t from = sample < memory_steps_ ? 0 : station_at(flight.progress_m[sample - memory_steps_] - 0.1);
    const std::size_t to = std::min(station_at(flight.progress_m[sample]) + kStationsAhead, stations_.size());
    return !within_corridor(stations_.subspan(from, to - from), flight.samples[sample].position);
  }

  /// The first samples, which the start's motion decides more than the profile does.
  std::size_t recovery_samples(const GuideFlight& flight) const {
    if (flight.recovery_steps == 0 && flight.speeds_mps[0] < kSlowestCrawlMps) return 1;
    return std::min(flight.recovery_steps + memory_steps_, flight.samples.size());
  }

  /// If the start carries the flight out of its corridor or well over a speed limit, allows it more acceleration.
  bool harden_recovery(const GuideFlight& flight) {
    const double emergency_mps2 = limits_.emergency_factor() * limits_.acceleration_mps2;
    if (recovery_mps2_ >= emergency_mps2 || flight.recovery_steps == 0) return false;
    for (std::size_t i = 1; i < recovery_samples(flight); ++i) {
      const double limit_mps = stations_[station_at(flight.progress_m[i])].speed_limit_mps;
      if (flight.speeds_mps[i] > kToleratedSpeedRatio * limit_mps + kToleratedSpeedMps || is_outside(flight, i)) {
        recovery_mps2_ = std::min(1.6 * recovery_mps2_, emergency_mps2);
        return true;
      }
    }
    return false;
  }

  bool slow_where_outside(const GuideFlight& flight) {
    bool slowed = false;
    for (std::size_t i = recovery_samples(flight); i < flight.samples.size(); ++i) {
      if (!is_outside(flight, i)) continue;
      for (std::size_t step = i + 1 - std::min(i, memory_steps_); step <= i; ++step) {
        profile_.limit(flight.progress_m[step - 1], flight.progress_m[step],
                       std::max(kSlowDown * flight.speeds_mps[step], crawl_mps(flight.progress_m[step])));
      }
      slowed = true;
    }
    if (slowed) profile_.update();
    return slowed;
  }

  MotionLimits limits_;
  Smoothing smoothing_;
  MotionSmoother smoother_;
  std::span<const CorridorStation> stations_;
  /// The station of the line's first node.
  std::size_t first_;
  FlightLine line_;
  SpeedProfile profile_;
  double recovery_mps2_;
  /// For how many samples a move of the guide matters.
  std::size_t memory_steps_;
};

}  // namespace

Trajectory generate_trajectory(Time start_time, const Reference& start, std::span<const Waypoint> path,
                               const MotionLimits& limits) {
  const std::vector<CorridorStation> stations = subsection_path(path);
  if (stations.empty()) return braking_trajectory(start_time, start, limits);
  LineTiming timing(start, stations, limits);
  GuideFlight flight = timing.search();
  assign_headings(flight.samples, timing.wanted_headings(flight), limits);
  return {start_time, kKnotStep, std::move(flight.samples)};
}

}  // namespace myotis
