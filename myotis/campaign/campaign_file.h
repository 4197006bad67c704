#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace myotis {

/// A campaign file: every scenario is flown with every override and every seed.
struct Campaign {
  struct Entry {
    std::string name;
    /// Each "KEY=VALUE", as for `simulate --set`.
    std::vector<std::string> assignments;
    /// "FILE:LINE".
    std::string where;
    /// Of a scenario; empty if its assignments generate the world.
    std::filesystem::path file;
  };

  /// The file's name without its folder.
  std::string title;
  std::vector<Entry> scenarios;
  /// At least one.
  std::vector<Entry> overrides;
  std::vector<int> seeds;
};

/// Scenario files are looked for beside `file`, and then in `scenario_folder`. Throws InputError.
Campaign read_campaign_file(const std::filesystem::path& file, const std::filesystem::path& scenario_folder);

}  // namespace myotis
