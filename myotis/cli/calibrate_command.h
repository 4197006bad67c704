#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis calibrate`, whose subcommands run from their callbacks.
void add_calibrate_command(CLI::App& app);

}  // namespace myotis
