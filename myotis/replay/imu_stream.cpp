#include "myotis/replay/imu_stream.h"

#include <deque>

#include "myotis/replay/in_order.h"

namespace myotis {
namespace {

Stream<LoggedImu> finite_in_order(const Track<LoggedImu>& imu, Warnings& warnings) {
  constexpr std::size_t kSamplesAhead = 2000;
  return [source = in_order(imu, kSamplesAhead, warnings)]() -> std::optional<LoggedImu> {
    while (std::optional<Shifted<LoggedImu>> next = source()) {
      next->value.stamp = next->steady_stamp();
      if (std::isfinite(content_of(next->value))) return next->value;
    }
    return std::nullopt;
  };
}

/// A driver that stamps samples as it reads them from a buffer gives a burst nearly one time. They are spread back
/// over the span since the burst before.
Stream<LoggedImu> with_bursts_spread(Stream<LoggedImu> source) {
  static constexpr Duration kWithinBurst = std::chrono::microseconds(50);
  static constexpr Duration kLongestPeriod = std::chrono::milliseconds(25);
  std::optional<LoggedImu> first = source();
  return [source = std::move(source), next = std::move(first), burst = std::deque<LoggedImu>(),
          last = Time::min()]() mutable -> std::optional<LoggedImu> {
    if (burst.empty()) {
      for (; next && (burst.empty() || next->stamp - burst.back().stamp < kWithinBurst); next = source())
        burst.push_back(*next);
      if (burst.empty()) return std::nullopt;
      const Time end = burst.back().stamp;
      const auto count = std::ssize(burst);
      const Duration period = (end - std::max(last, end - count * kLongestPeriod)) / count;
      for (int i = 0; i < count; ++i) burst[i].stamp = end - (count - 1 - i) * period;
      last = end;
    }
    const LoggedImu reading = burst.front();
    burst.pop_front();
    return reading;
  };
}

}  // namespace

Stream<ImuSample> open_imu(const Track<LoggedImu>& imu, const ImuConversion& conversion, Warnings& warnings) {
  static constexpr double kLongestIntegratedS = 0.6;
  return [source = with_bursts_spread(finite_in_order(imu, warnings)), conversion,
          last = std::optional<ImuSample>()]() mutable -> std::optional<ImuSample> {
    const std::optional<LoggedImu> logged = source();
    if (!logged) return std::nullopt;
    ImuSample sample{logged->stamp + conversion.clock_shift, conversion.gyro_scale * logged->angular_velocity,
                     conversion.accelerometer_scale * logged->acceleration};
    if (logged->attitude && !conversion.gyro_bias) {
      sample.attitude = *logged->attitude;
    } else if (last) {
      const double span_s = std::min(seconds(sample.time - last->time), kLongestIntegratedS);
      const Vec3 rates = conversion.gyro_gain * (sample.angular_velocity - conversion.gyro_bias.value_or(Vec3::Zero()));
      sample.attitude = (last->attitude * exp_rotation(span_s * rates)).normalized();
    }
    return last = sample;
  };
}

}  // namespace myotis
