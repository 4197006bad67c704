#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "myotis/scenario/scenario.h"

namespace myotis {

/// Reads a scenario file, after applying each "KEY=VALUE" of `overrides`. Throws InputError.
Scenario load_scenario(const std::filesystem::path& file, const std::vector<std::string>& overrides);
/// The same for the built-in demo.
Scenario load_demo_scenario(const std::vector<std::string>& overrides);

}  // namespace myotis
