#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/run_claim.h"
#include "myotis/io/stop_signals.h"
#include "myotis/replay/replay.h"
#include "myotis/report/replay_folder.h"

namespace myotis {
namespace {

struct ReplayArguments {
  std::string recording;
  std::string out;
  std::string truth;
  bool force = false;
  TopicChoice topics;
  ReplayOptions options;
};

void print_replay_result(const ReplayRecord& replay, const std::filesystem::path& folder) {
  for (const std::string& warning : replay.warnings) print_warning(warning);
  say("{} scans from {}{}, localization: {}\n", replay.scans.size(), replay.lidar_source,
      replay.motion_source.empty() ? "" : " with " + replay.motion_source, replay.localization_name());
  say("{:.1f} m in {:.1f} s; a scan took {:.1f} ms to localize and {:.1f} ms to map\n", replay.distance_m(),
      replay.elapsed_s(replay.scans.back()), replay.mean_ms(&ReplayRecord::Scan::localization_ms),
      replay.mean_ms(&ReplayRecord::Scan::mapping_ms));
  say("Loop closures: {}\n", replay.slam.closures_kept());
  if (replay.error && replay.corrected_error) {
    say("Error after alignment: {:.3f} m RMS, {:.3f} m at most\n", replay.error->rms_m, replay.error->max_m);
    say("With loops closed: {:.3f} m RMS, {:.3f} m at most\n", replay.corrected_error->rms_m,
        replay.corrected_error->max_m);
  }
  if (replay.calibration) say("The LiDAR's mount and clock, as found: {}\n", (folder / "lidar-imu.yaml").string());
  say("Report: {}\n", (folder / "report.html").string());
}

void replay(const ReplayArguments& arguments) {
  const InputGuard inputs;
  ReplayOptions options = arguments.options;
  if (!arguments.truth.empty()) options.truth = read_tum_file(arguments.truth);

  Warnings warnings;
  const Recording recording = open_recording(arguments.recording, arguments.topics, warnings);
  const FileLock claim = check_run_folder(arguments.out, arguments.force, replay_file_names());
  const StopSignals signals;
  options.stop = [&] { return signals.received(); };
  const ReplayRecord record = [&] {
    const ProgressLine line;
    options.on_progress = [&](const ReplayRecord& so_far) {
      line.show(fmt::format("{} of {} scans", so_far.scans.size(), so_far.scans_logged));
    };
    return replay_recording(recording, arguments.recording, options, warnings);
  }();
  write_replay_folder(record, arguments.out);
  print_replay_result(record, arguments.out);
  signals.pass_on();
}

}  // namespace

void add_replay_command(CLI::App& app) {
  const auto arguments = std::make_shared<ReplayArguments>();
  CLI::App& command = *app.add_subcommand("replay", "Turn a LiDAR recording into a trajectory and a map");
  command
      .add_option("recording", arguments->recording, "A ROS 1 or ROS 2 bag, an MCAP or pcap file, or a folder of scans")
      ->required();
  command.add_option("--out", arguments->out, "The folder for the results")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the run that DIR holds");
  command.add_option("--truth", arguments->truth, "A true trajectory, to measure the error against")
      ->type_name("FILE.tum");
  add_topic_options(command, arguments->topics);
  add_set_option(command, arguments->options.overrides, "Override a setting, as in localization=lidar");
  command.footer(
      "Examples:\n"
      "  myotis replay walk.bag --out runs/walk\n"
      "  myotis replay scans/ --truth truth.tum --out runs/scans");
  command.callback([arguments] { replay(*arguments); });
}

}  // namespace myotis
