#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <deque>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/core/errors.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/run_claim.h"
#include "myotis/io/stop_signals.h"
#include "myotis/replay/replay.h"
#include "myotis/report/merge_folder.h"
#include "myotis/report/replay_folder.h"

namespace myotis {
namespace {

struct MergeArguments {
  std::vector<std::string> recordings;
  std::string out;
  bool force = false;
  TopicChoice topics;
  ReplayOptions options;
};

MergeRecord replay_jointly(const MergeArguments& arguments, const std::vector<Recording>& recordings,
                           std::deque<Warnings>& warnings, const StopSignals& signals) {
  const ProgressLine line;
  ReplayOptions options = arguments.options;
  options.stop = [&] { return signals.received(); };
  options.on_progress = [&](const ReplayRecord& so_far) {
    line.show(fmt::format("{}: {} of {} scans", so_far.title, so_far.scans.size(), so_far.scans_logged));
  };
  JointReplay replay(options);
  for (std::size_t i = 0; i < recordings.size() && (i == 0 || !signals.received()); ++i) {
    replay.add(recordings[i], arguments.recordings[i], warnings[i]);
  }
  return replay.finish();
}

void merge(const MergeArguments& arguments) {
  const InputGuard inputs;
  // All are opened first, so that no hour is lost to a typo in the last.
  std::deque<Warnings> warnings;
  std::vector<Recording> recordings;
  recordings.reserve(arguments.recordings.size());
  for (const std::string& name : arguments.recordings) {
    recordings.push_back(open_recording(name, arguments.topics, warnings.emplace_back()));
  }
  const std::filesystem::path out = arguments.out;
  std::vector<std::string> names{"map.ply", "graph.g2o"};
  for (std::size_t i = 1; i <= recordings.size(); ++i) {
    for (const std::string& name : replay_file_names()) names.push_back(fmt::format("{}/{}", i, name));
  }
  const FileLock claim = check_run_folder(out, arguments.force, names);

  const StopSignals signals;
  const MergeRecord merged = replay_jointly(arguments, recordings, warnings, signals);
  write_merge_folder(merged, out);
  std::vector<std::string> apart;
  for (std::size_t i = 0; i < merged.recordings.size(); ++i) {
    const ReplayRecord& replay = merged.recordings[i];
    for (const std::string& warning : replay.warnings) print_warning(fmt::format("{}: {}", replay.title, warning));
    say("{}: {}, {} scans, {:.1f} m, {} closures\n", i + 1, replay.title, replay.scans.size(), replay.distance_m(),
        replay.slam.closures_kept());
    if (!replay.is_joined) apart.push_back(arguments.recordings[i]);
  }
  say("Report: {}\n", (out / "report.html").string());
  signals.pass_on();
  if (apart.empty()) return;
  throw InputError(
      fmt::format("{}: no overlap with {} was found. It takes some 40 m of way in common, with shapes that do not "
                  "repeat. The map leaves out what is not joined",
                  fmt::join(apart, ", "), arguments.recordings.front()));
}

}  // namespace

void add_merge_command(CLI::App& app) {
  const auto arguments = std::make_shared<MergeArguments>();
  CLI::App& command = *app.add_subcommand("merge", "Join several recordings of one site into one map");
  command.add_option("recordings", arguments->recordings, "As for replay. The first one gives the frame")
      ->required()
      ->expected(1, JointReplay::kMostRecordings);
  command.add_option("--out", arguments->out, "The folder for the results")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the run that DIR holds");
  add_topic_options(command, arguments->topics);
  add_set_option(command, arguments->options.overrides, "Override a setting for all, as in localization=lidar");
  command.footer("Example:\n  myotis merge monday.bag tuesday.bag --out runs/site");
  command.callback([arguments] { merge(*arguments); });
}

}  // namespace myotis
