#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis check`, which runs from the subcommand's callback.
void add_check_command(CLI::App& app);

}  // namespace myotis
