#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "myotis/core/rig.h"
#include "myotis/io/yaml/key_reader.h"

// Keys that scenarios and configs have in common. Paths are relative to `folder`.
namespace myotis {

/// `format`, which is 1 if absent. A later one is refused.
void read_format_key(KeyReader& keys);

/// Runs `load`, and puts the key's place before any complaint of its.
void blame_key(const KeyReader& keys, std::string_view key, const std::function<void()>& load);
/// The key must be present. An absolute path is noted as a relative one, so that a file can move with those it names.
std::filesystem::path read_path_key(KeyReader& keys, std::string_view key, const std::filesystem::path& folder);
/// The same for any number of paths, or none.
std::vector<std::filesystem::path> read_paths_key(KeyReader& keys, std::string_view key,
                                                  const std::filesystem::path& folder);

/// `min` and `max`.
Box read_box_keys(KeyReader& keys);
/// The optional group `key`, of `min` and `max`.
std::optional<Box> read_optional_box(KeyReader& keys, std::string_view key);

/// A UAV's `name`, which must be fit to name a folder.
void read_name_key(KeyReader& keys, std::string& name);
/// From `columns` to `sweep_s`.
void read_lidar_model_keys(KeyReader& keys, Lidar& lidar, double& sweep_s);

}  // namespace myotis
