#pragma once

#include <memory>

#include "myotis/io/recording/recording.h"
#include "myotis/io/replay_record.h"

namespace myotis {

class ReplayPipeline;
class Slam;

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

/// Replays recordings into one pose graph. Each but the first may have begun anywhere, facing any way.
class JointReplay {
 public:
  static constexpr std::size_t kMostRecordings = 200;

  explicit JointReplay(ReplayOptions options);
  ~JointReplay();

  /// Filters, localizes and maps every scan of `recording`, which was opened with `warnings` and is called `name`.
  /// Throws InputError.
  void add(const Recording& recording, const std::filesystem::path& name, Warnings& warnings);
  /// Once, after the last.
  MergeRecord finish();

 private:
  ReplayOptions options_;
  std::unique_ptr<Slam> slam_;
  std::vector<std::unique_ptr<ReplayPipeline>> pipelines_;
  std::vector<ReplayRecord> records_;
};

/// The same for one recording alone.
ReplayRecord replay_recording(const Recording& recording, const std::filesystem::path& name,
                              const ReplayOptions& options, Warnings& warnings);

}  // namespace myotis
