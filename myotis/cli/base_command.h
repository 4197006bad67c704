#pragma once

namespace CLI {
class App;
}

namespace myotis {

/// `myotis base`: the base station on a real radio.
void add_base_command(CLI::App& app);
/// `myotis keygen`: makes the key that the team's radios share.
void add_keygen_command(CLI::App& app);

}  // namespace myotis
