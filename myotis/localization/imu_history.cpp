#include "myotis/localization/imu_history.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr double kMaxRateRadps = 100;
constexpr double kMaxForceMps2 = 1000;
constexpr Duration kLongestImuPeriod = std::chrono::milliseconds(50);
constexpr double kJitterMemoryS = 0.2;

}  // namespace

InertialState InertialState::at_rest(const Pose& T_world_body) {
  return {.orientation = Quat(T_world_body.linear()).normalized(), .position = T_world_body.translation()};
}

Vec3 InertialState::body_rates(const ImuStep& step) const {
  return step.source == ImuSource::kSensor ? Vec3(gyro_gain.cwiseProduct(step.angular_velocity - gyro_bias))
                                           : step.angular_velocity;
}

Vec3 InertialState::specific_force(const ImuStep& step) const {
  return step.source == ImuSource::kSensor
             ? Vec3(accelerometer_gain.cwiseProduct(step.acceleration - accelerometer_bias))
             : step.acceleration;
}

void InertialState::advance(const ImuStep& step) {
  const double span_s = seconds(step.span);
  const Quat half_turn = exp_rotation(body_rates(step) * span_s / 2);
  const Quat halfway = orientation * half_turn;
  const Vec3 acceleration = halfway * specific_force(step) + gravity;
  position += (velocity + acceleration * span_s / 2) * span_s;
  velocity += acceleration * span_s;
  orientation = (halfway * half_turn).normalized();
  time += step.span;
}

bool ImuHistory::add(const ImuSample& sample, ImuSource source) {
  const bool plausible = sample.angular_velocity.norm() < kMaxRateRadps && sample.acceleration.norm() < kMaxForceMps2;
  if (!plausible || (!empty() && sample.time <= entries_.back().time)) return false;
  entries_.push_back({sample.time, {{}, sample.angular_velocity, sample.acceleration, source}});
  if (source == ImuSource::kSensor) entries_.back().reading.faults = fault_detector_.check(sample);
  measure_jitter();
  while (entries_.size() > 2 && entries_[2].time < sample.time - length_) entries_.pop_front();
  return true;
}

void ImuHistory::measure_jitter() {
  if (entries_.size() < 3) return;
  const auto last = entries_.rbegin();
  ImuStep& now = last[0].reading;
  const ImuStep& before = last[1].reading;
  const double period_s = seconds(std::min(last[0].time - last[1].time, kLongestImuPeriod));
  // Smooth motion drops out of a second difference, and the noise of each of three axes enters it six times.
  const auto follow = [&](Vec3 ImuStep::*reading, double ImuStep::*jitter) {
    const Vec3 bend = now.*reading - 2 * (before.*reading) + last[2].reading.*reading;
    now.*jitter = std::lerp(before.*jitter, bend.squaredNorm() / 18 * period_s, period_s / kJitterMemoryS);
  };
  follow(&ImuStep::angular_velocity, &ImuStep::gyro_jitter);
  follow(&ImuStep::acceleration, &ImuStep::accelerometer_jitter);
}

std::vector<ImuStep> ImuHistory::steps(Time from, Time to) const {
  std::vector<ImuStep> result;
  if (empty()) return result;
  for (auto next = std::ranges::upper_bound(entries_, from, {}, &Entry::time); from < to;) {
    const bool past_last = next == entries_.end();
    const Entry& before = next == entries_.begin() ? *next : *std::prev(next);
    const Entry& after = past_last ? before : *next++;
    const Time until = past_last ? to : std::min(to, after.time);

    ImuStep step = after.reading;
    step.span = until - from;
    step.guessed = std::max(until, after.time) - std::min(from, before.time) > kLongestImuPeriod;
    result.push_back(step);
    from = until;
  }
  return result;
}

InertialState ImuHistory::reckoned(InertialState state, Time time) const {
  if (time >= state.time) {
    for (const ImuStep& step : steps(state.time, time)) state.advance(step);
    return state;
  }
  std::vector<ImuStep> past = steps(time, state.time);
  std::ranges::reverse(past);
  for (ImuStep& step : past) {
    step.span = -step.span;
    state.advance(step);
  }
  return state;
}

}  // namespace myotis
