#pragma once

#include <functional>

#include "myotis/onboard/fly_config.h"
#include "myotis/onboard/journal.h"

namespace myotis {

struct FlyOptions {
  /// Gets each line for the crew, on the caller's thread.
  std::function<void(const JournalLine&)> tell;
  /// Asked often, from any thread. Once it is true, a UAV in the air lands first.
  std::function<bool()> stop;
  /// See hand_back.h; empty for none.
  std::filesystem::path hand_back;
};

/// Only the pre-flight check, with some seconds for the links to come up. Returns what is wrong.
std::vector<std::string> check_vehicle(const FlyConfig& config, const FlyOptions& options);

/// Waits until the pre-flight check passes, flies once the pilot approves, and then relays until it is stopped. If this
/// UAV has already flown in this mission, it only delivers its artifacts and relays, and leaves the autopilot alone.
/// Throws InputError if a link or the folder cannot be opened, and std::runtime_error at the end if a thread failed.
void fly_vehicle(const FlyConfig& config, const FlyOptions& options);

}  // namespace myotis
