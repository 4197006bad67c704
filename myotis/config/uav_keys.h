#pragma once

#include <filesystem>

#include "myotis/io/yaml/key_reader.h"
#include "myotis/mission/uav_config.h"

// The keys of a UavConfig that scenarios and vehicle configs have in common. Paths are relative to `folder`.
namespace myotis {

/// From `return_to` to `localization`.
/// `speed_mps` is the default of that key.
void read_behaviour_keys(KeyReader& keys, UavConfig& config, double speed_mps);
/// The optional group `model`: a network in place of the built-in one.
void read_model_keys(KeyReader& keys, const std::filesystem::path& folder, UavConfig& config);

}  // namespace myotis
