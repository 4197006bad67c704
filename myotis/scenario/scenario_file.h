#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "myotis/scenario/scenario.h"

namespace myotis {

/// The keys of `world.generate`.
struct WorldRecipe {
  std::string kind;
  int seed = 1;
  double length_m = 300;
  int hazards = 0;
};

/// Serves `world.generate`: sets the scenario's mesh and first hazards, and the defaults of its base, starts and
/// artifacts. Throws InputError if it cannot.
using WorldGenerator = std::function<void(const WorldRecipe& recipe, Scenario& scenario)>;

/// Reads `text`, the content of `file`, after applying each "KEY=VALUE" of `overrides`. Throws InputError.
Scenario parse_scenario(const std::string& text, const std::filesystem::path& file,
                        const std::vector<std::string>& overrides, const WorldGenerator& generate);

}  // namespace myotis
