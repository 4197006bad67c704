#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis render`, which runs from the subcommand's callback.
void add_render_command(CLI::App& app);

}  // namespace myotis
