#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis check`, which runs from the subcommand's callback.
void add_check_command(CLI::App& app);
/// Adds `myotis schema`, with which an editor does some of the same checks.
void add_schema_command(CLI::App& app);

}  // namespace myotis
