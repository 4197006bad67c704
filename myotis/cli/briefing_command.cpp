#include <CLI/CLI.hpp>

#include "myotis/briefing/briefing_folder.h"
#include "myotis/cli/commands.h"
#include "myotis/cli/terminal.h"
#include "myotis/core/errors.h"
#include "myotis/io/briefing_files.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

struct BriefingArguments {
  std::string folder;
  std::string out;
  std::vector<double> entrance;
};

void brief(const BriefingArguments& arguments) {
  const InputGuard inputs;
  Knowledge known = read_knowledge(arguments.folder);
  if (!arguments.entrance.empty()) {
    known.entrance = Vec3(arguments.entrance.data()) - known.site.origin;
    if (!(known.entrance.norm() <= kMaxCoordinateM)) {
      throw InputError("--entrance: lies far from the site; give x, y and z as the briefing lists its positions");
    }
  }
  const std::filesystem::path out = arguments.out;
  make_run_folder(out);
  // Only a briefing is replaced: a survey of the user's own may well be called map.las.
  if (const auto files = files_of_briefing(out); !files.empty() && !exists(out / "briefing.html")) {
    throw InputError(files.front().string() + ": is there already, and of no briefing; move it, or give another --out");
  }

  const Briefing briefing = prepare_briefing(std::move(known));
  write_briefing_folder(briefing, out);
  if (briefing.levels.empty())
    print_warning("no floor has reached the base, so the briefing has no plan and no routes");
  for (std::size_t i = 0; i < briefing.routes.size(); ++i) {
    say("Survivor {}: {}\n", tag_of(briefing.known.finds[i]), verdict_on(briefing.routes[i], briefing.known.finds[i]));
  }
  say("Briefing: {}\n", (out / "briefing.html").string());
}

}  // namespace

void add_briefing_command(CLI::App& app) {
  const auto arguments = std::make_shared<BriefingArguments>();
  CLI::App& command = *app.add_subcommand("briefing", "Write the rescuers' hand-over: plans, routes on foot and finds");
  command.add_option("folder", arguments->folder, "A run's folder or a base's, which may be in use")->required();
  command.add_option("--out", arguments->out, "Gets the page and the exports, in place of earlier ones")
      ->type_name("DIR")
      ->required();
  command.add_option("--entrance", arguments->entrance, "Where the routes begin (default: at the base)")
      ->type_name("X Y Z")
      ->expected(3);
  command.footer(
      "Examples:\n  myotis briefing base --out handover\n  myotis briefing runs/demo --out handover --entrance 0 2 0");
  command.callback([arguments] { brief(*arguments); });
}

}  // namespace myotis
