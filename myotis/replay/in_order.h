#pragma once

#include <fmt/format.h>

#include <map>

#include "myotis/io/recording/recording.h"

namespace myotis {

/// A track's readings in order of their stamps, each stamp once. It looks `window` readings ahead.
template <class Value>
Stream<Value> in_order(const Track<Value>& track, std::size_t window, Warnings& warnings) {
  return [source = track.open(), name = track.name, window, &warnings, ahead = std::map<Time, Value>(),
          last = Time::min()]() mutable -> std::optional<Value> {
    while (source && ahead.size() < window) {
      std::optional<Value> value = source();
      if (!value) {
        source = nullptr;
      } else if (const Time stamp = value->stamp; stamp < last) {
        warnings.add(fmt::format("{}: readings are left out that come over {} too late, or after the clock jumped back",
                                 name, window));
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
