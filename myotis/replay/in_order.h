#pragma once

#include <fmt/format.h>

#include <deque>
#include <map>

#include "myotis/io/recording/recording.h"
#include "myotis/replay/steady_clock.h"

namespace myotis {

/// A reading as it was logged, and what takes the steps of its clock out of its times.
template <class Value>
struct Shifted {
  Value value;
  SteadyClock::Shift shift;

  Time steady_stamp() const { return value.stamp + shift.steady; }
};

inline double content_of(const LoggedImu& imu) { return imu.angular_velocity.sum() + imu.acceleration.sum(); }
inline double content_of(const LoggedCloud& logged) {
  const auto& points = logged.cloud.positions;
  const auto first = std::find_if(points.begin() + std::ssize(points) / 2, points.end(),
                                  [](const Vec3f& point) { return std::isnormal(point.sum()); });
  return first == points.end() ? 0 : first->sum();
}

/// A track's readings as they were logged. They may be out of order by up to `window`.
template <class Value>
Stream<Shifted<Value>> on_steady_clock(const Track<Value>& track, std::size_t window, Warnings& warnings) {
  return
      [source = track.open(), name = track.name, &warnings, clock = SteadyClock(window), values = std::deque<Value>(),
       ahead = std::vector<SteadyClock::Reading>()]() mutable -> std::optional<Shifted<Value>> {
        while (source && values.size() < SteadyClock::kLookAhead) {
          if (std::optional<Value> value = source()) {
            ahead.push_back({{value->stamp, value->log_time}, content_of(*value)});
            values.push_back(std::move(*value));
          } else {
            source = nullptr;
          }
        }
        if (values.empty()) return std::nullopt;
        Shifted<Value> next{std::move(values.front()), clock.shift_for(ahead)};
        values.pop_front();
        ahead.erase(ahead.begin());
        if (clock.last_step() != Duration()) {
          warnings.add(fmt::format("{}: its clock steps by {:+.3f} s at the stamp {:.3f}; bridged", name,
                                   seconds(clock.last_step()), seconds(next.value.stamp)));
        }
        return next;
      };
}

/// A track's readings in order of their steady stamps, each stamp once. It looks `window` readings ahead.
template <class Value>
Stream<Shifted<Value>> in_order(const Track<Value>& track, std::size_t window, Warnings& warnings) {
  return [source = on_steady_clock(track, window, warnings), name = track.name, window, &warnings,
          ahead = std::map<Time, Shifted<Value>>(), last = Time::min()]() mutable -> std::optional<Shifted<Value>> {
    while (source && ahead.size() < window) {
      std::optional<Shifted<Value>> value = source();
      if (!value) {
        source = nullptr;
      } else if (const Time stamp = value->steady_stamp(); stamp < last) {
        warnings.add(fmt::format("{}: readings are left out that come over {} too late", name, window));
      } else if (stamp == last || !ahead.try_emplace(stamp, std::move(*value)).second) {
        warnings.add(fmt::format("{}: readings are left out that repeat an earlier one's time", name));
      }
    }
    if (ahead.empty()) return std::nullopt;
    last = ahead.begin()->first;
    return std::move(ahead.extract(ahead.begin()).mapped());
  };
}

}  // namespace myotis
