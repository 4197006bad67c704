#pragma once

#include <filesystem>

#include "myotis/io/yaml/key_reader.h"
#include "myotis/scenario/scenario_file.h"

// The keys of a scenario that say what is in the world. Paths are relative to `folder`.
namespace myotis {

/// Runs `load`, and puts the key's place before any complaint of its.
void blame_key(const KeyReader& keys, std::string_view key, const std::function<void()>& load);
/// The key must be present. An absolute path is noted as a relative one, so that the scenario can move with its files.
std::filesystem::path read_path_key(KeyReader& keys, std::string_view key, const std::filesystem::path& folder);

void read_world_keys(KeyReader& keys, const std::filesystem::path& folder, const WorldGenerator& generate,
                     Scenario& scenario);
void read_artifact_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario);
ScenarioHazard read_hazard_keys(KeyReader& keys);

/// The optional group `key`, of `min` and `max`.
std::optional<Box> read_optional_box(KeyReader& keys, std::string_view key);

}  // namespace myotis
