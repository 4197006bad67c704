#pragma once

#include <benchmark/benchmark.h>

namespace myotis {

/// The CPU time for each of the `count` items that one iteration works through.
inline benchmark::Counter cpu_time_per(std::size_t count) {
  return {static_cast<double>(count), benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

}  // namespace myotis
