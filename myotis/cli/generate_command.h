#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis generate`, which runs from the subcommand's callback.
void add_generate_command(CLI::App& app);

}  // namespace myotis
