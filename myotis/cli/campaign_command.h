#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// Adds `myotis campaign`, which runs from the subcommand's callback.
void add_campaign_command(CLI::App& app);

}  // namespace myotis
