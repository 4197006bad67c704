#include <CLI/CLI.hpp>
#include <iostream>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/stop_signals.h"
#include "myotis/station/field_base.h"

namespace myotis {
namespace {

struct BaseArguments {
  std::string config;
  std::vector<std::string> overrides;
};

void print_news(const std::string& line) {
  say("{}\n", line);
  std::fflush(stdout);
}

void run_base(const BaseArguments& arguments) {
  const StopSignals signals;
  FieldBase base(load_field_base_config(arguments.config, arguments.overrides),
                 {.news = print_news, .warning = print_warning});
  std::cout << base.console().invitation() << std::flush;
  base.run([&] { return signals.received(); });
}

}  // namespace

void add_base_command(CLI::App& app) {
  const auto arguments = std::make_shared<BaseArguments>();
  CLI::App& command = *app.add_subcommand("base", "Run the base station on a real radio, with the operator's console");
  command.add_option("config", arguments->config, "The base's config file")->required();
  add_set_option(command, arguments->overrides, "Override a key of the config");
  command.footer(
      "Examples:\n  myotis base base.yaml\n  myotis base base.yaml --set mission_start=2026-05-04T09:30:00Z");
  command.callback([arguments] { run_base(*arguments); });
}

void add_keygen_command(CLI::App& app) {
  const auto file = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("keygen", "Make the key that a team's radios share");
  command.add_option("--out", *file, "A file that does not exist yet")->type_name("FILE")->required();
  command.footer("Example:\n  myotis keygen --out team.key");
  command.callback([file] {
    make_team_key_file(*file);
    say("Key: {}\nCopy it to the base and to every UAV, and keep it secret\n", *file);
  });
}

}  // namespace myotis
