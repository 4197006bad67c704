#include "myotis/cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <iostream>

#include "myotis/cli/commands.h"
#include "myotis/cli/terminal.h"
#include "myotis/core/errors.h"

namespace myotis {
namespace {

void add_quiet_flag(CLI::App& command) {
  command.add_flag_callback(
      "-q,--quiet", [] { set_quiet(true); }, "Print only warnings and errors");
  for (CLI::App* inner : command.get_subcommands({})) add_quiet_flag(*inner);
}

}  // namespace

int run_command_line(std::vector<std::string> words) {
  constexpr int kFailure = 1;
  constexpr int kBadInput = 2;
  CLI::App app("Autonomy for teams of drones that search mines, caves and ruins", "myotis");
  app.set_version_flag("--version", "myotis " MYOTIS_VERSION);
  app.require_subcommand(0, 1);
#ifndef MYOTIS_ONBOARD_ONLY
  add_simulate_command(app);
  add_campaign_command(app);
  add_check_command(app);
  add_schema_command(app);
  add_replay_command(app);
  add_merge_command(app);
  add_optimize_command(app);
  add_generate_command(app);
  add_render_command(app);
  add_base_command(app);
  add_briefing_command(app);
  add_keygen_command(app);
  app.footer("Examples:\n  myotis simulate --out runs/demo\n  myotis replay --help");
#endif
  add_fly_command(app);
  add_detect_command(app);
  add_calibrate_command(app);
  add_quiet_flag(app);
  set_quiet(false);
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, as a full disk does.
  try {
    std::ranges::reverse(words);
    app.parse(words);
    if (app.get_subcommands().empty()) {
      std::cerr << app.help();
      return kBadInput;
    }
    if (!std::cout.flush() || std::ferror(stdout) != 0) throw std::runtime_error("cannot write to standard output");
    return 0;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  } catch (const InputError& error) {
    std::cerr << error.what() << '\n';
    return kBadInput;
  } catch (const std::exception& error) {
    std::cerr << "myotis: " << error.what() << '\n';
    return kFailure;
  }
}

}  // namespace myotis
