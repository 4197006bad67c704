#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis simulate`, which runs from the subcommand's callback.
void add_simulate_command(CLI::App& app);

}  // namespace myotis
