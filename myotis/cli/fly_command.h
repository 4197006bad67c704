#pragma once

namespace CLI {
class App;
}

namespace myotis {

void add_fly_command(CLI::App& app);

}  // namespace myotis
