#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis replay`, which runs from the subcommand's callback.
void add_replay_command(CLI::App& app);

}  // namespace myotis
