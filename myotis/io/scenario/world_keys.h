#pragma once

#include <filesystem>

#include "myotis/io/scenario/key_reader.h"
#include "myotis/io/scenario/scenario_file.h"

// The keys of a scenario that say what is in the world. Paths are relative to `folder`.
namespace myotis {

void read_world_keys(KeyReader& keys, const std::filesystem::path& folder, const WorldGenerator& generate,
                     Scenario& scenario);
void read_artifact_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario);
ScenarioHazard read_hazard_keys(KeyReader& keys);

/// The optional group `key`, of `min` and `max`.
std::optional<Box> read_optional_box(KeyReader& keys, std::string_view key);

}  // namespace myotis
