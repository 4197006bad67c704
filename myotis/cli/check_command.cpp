#include <CLI/CLI.hpp>
#include <iostream>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/scenario/scenario_schema.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/world/world_warnings.h"

namespace myotis {

void add_check_command(CLI::App& app) {
  struct Arguments {
    std::string scenario;
    std::vector<std::string> overrides;
  };
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command =
      *app.add_subcommand("check", "Validate a scenario, and print it as understood, with all defaults");
  command.add_option("scenario", arguments->scenario, "A scenario file")->required();
  add_set_option(command, arguments->overrides, "Override a scenario key");
  command.footer(
      "Examples:\n"
      "  myotis check mine.yaml\n"
      "  myotis check mine.yaml --set battery_s=600 --quiet");
  command.callback([arguments] {
    const Scenario scenario = load_scenario(arguments->scenario, arguments->overrides);
    for (const std::string& warning : world_warnings(scenario, build_scene(scenario))) print_warning(warning);
    say("{}", scenario.text);
  });
}

void add_schema_command(CLI::App& app) {
  app.add_subcommand("schema", "Print the scenario file's JSON Schema, for editors")
      ->footer("Example:\n  myotis schema > scenario.schema.json")
      ->callback([] { std::cout << scenario_schema_json(); });
}

}  // namespace myotis
