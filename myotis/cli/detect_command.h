#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis detect`, which runs from the subcommand's callback.
void add_detect_command(CLI::App& app);

}  // namespace myotis
