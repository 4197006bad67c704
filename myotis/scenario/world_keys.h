#pragma once

#include <filesystem>

#include "myotis/io/yaml/common_keys.h"
#include "myotis/scenario/scenario_file.h"

// The keys of a scenario that say what is in the world. Paths are relative to `folder`.
namespace myotis {

void read_world_keys(KeyReader& keys, const std::filesystem::path& folder, const WorldGenerator& generate,
                     Scenario& scenario);
/// `keys` are those that hold `world`.
void check_world_volume(const KeyReader& keys, const Scenario& scenario);
void read_artifact_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario);
ScenarioHazard read_hazard_keys(KeyReader& keys);

}  // namespace myotis
