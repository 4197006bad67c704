#pragma once

#include <algorithm>
#include <cmath>

#include "myotis/core/time.h"
#include "myotis/scenario/process_settings.h"

namespace myotis {

/// Whether a fault of this kind acts at `now`. `uav` is 0 for a kind that is of no UAV.
inline bool fault_acts(const ProcessSettings& settings, ProcessFault::Kind kind, Time now, std::size_t uav = 0) {
  return std::ranges::any_of(settings.faults, [&](const ProcessFault& fault) {
    return fault.kind == kind && fault.uav == uav && seconds(now) >= fault.from_s &&
           seconds(now) < fault.until_s.value_or(INFINITY);
  });
}

}  // namespace myotis
