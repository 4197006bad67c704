#pragma once

#include "myotis/io/recording/recording.h"
#include "myotis/io/replay_record.h"

namespace myotis {

struct ReplayOptions {
  /// KEY=VALUE, for the keys of ReplaySettings.
  std::vector<std::string> overrides;
  /// In order of time; empty for none.
  std::vector<TimedPose> truth;
  /// Called after each scan, with the record so far.
  std::function<void(const ReplayRecord&)> on_progress;
  /// Asked after each scan. True ends the replay there.
  std::function<bool()> stop;
};

/// Filters, localizes and maps every scan of `recording`, which was opened with `warnings` and is called `name`.
/// Throws InputError.
ReplayRecord replay_recording(const Recording& recording, const std::filesystem::path& name,
                              const ReplayOptions& options, Warnings& warnings);

}  // namespace myotis
