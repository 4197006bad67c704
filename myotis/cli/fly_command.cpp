#include <CLI/CLI.hpp>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/stop_signals.h"
#include "myotis/onboard/fly.h"

namespace myotis {
namespace {

struct FlyArguments {
  std::string config;
  std::vector<std::string> overrides;
  bool check = false;
  std::string hand_back;
};

/// A terminal that has gone away must not end a flight, so failures to write are ignored.
void print_journal_line(const JournalLine& line) {
  if (is_quiet() && !line.warning) return;
  std::FILE* stream = line.warning ? stderr : stdout;
  std::fputs(fmt::format("{:7.1f} s  {}{}\n", seconds(line.time), line.warning ? "warning: " : "", line.text).c_str(),
             stream);
  std::fflush(stream);
  std::clearerr(stream);
}

void run_fly(const FlyArguments& arguments) {
  const FlyConfig config = read_fly_config(arguments.config, arguments.overrides);
  const StopSignals signals;
  const FlyOptions options{print_journal_line, [&] { return signals.received(); }, arguments.hand_back};
  if (arguments.check) {
    const std::vector<std::string> problems = check_vehicle(config, options);
    if (!problems.empty()) throw std::runtime_error(fmt::format("not ready to fly\n  {}", fmt::join(problems, "\n  ")));
    say("{} is ready to fly\n", config.name);
    return;
  }
  // The UAV will leave the range of the session that started it.
  std::signal(SIGHUP, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  fly_vehicle(config, options);
}

}  // namespace

void add_fly_command(CLI::App& app) {
  const auto arguments = std::make_shared<FlyArguments>();
  CLI::App& command = *app.add_subcommand("fly", "Fly a real UAV: sensors over ROS 2, the autopilot over MAVLink");
  command.add_option("config", arguments->config, "The UAV's config file")->required();
  command.add_flag("--check", arguments->check, "Only run the pre-flight check; exit status 1 if it fails");
  add_set_option(command, arguments->overrides, "Override a key of the config");
  // Between `simulate --processes` and its children alone, and so not listed.
  command.add_option("--hand-back", arguments->hand_back)->group("");
  command.footer(
      "Examples:\n"
      "  myotis fly x500.yaml --check --set mission_start=$(date +%s)\n"
      "  myotis fly x500.yaml --set mission_start=2026-05-04T09:30:00Z");
  command.callback([arguments] { run_fly(*arguments); });
}

}  // namespace myotis
