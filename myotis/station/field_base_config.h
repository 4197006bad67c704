#pragma once

#include <filesystem>
#include <optional>

#include "myotis/links/radio/team_radio_config.h"
#include "myotis/station/console_access.h"
#include "myotis/station/scoring_endpoint.h"
#include "myotis/store/station_config.h"

namespace myotis {

/// The config of `myotis base`.
struct FieldBaseConfig {
  StationConfig station;
  TeamRadioConfig radio;
  std::filesystem::path folder;
  ConsoleAddress console;
  std::optional<ScoringEndpoint> scoring;
};

/// `overrides` are KEY=VALUE. Throws InputError.
FieldBaseConfig load_field_base_config(const std::filesystem::path& file, const std::vector<std::string>& overrides);

}  // namespace myotis
