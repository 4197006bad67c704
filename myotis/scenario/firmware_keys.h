#pragma once

#include "myotis/io/yaml/key_reader.h"
#include "myotis/scenario/process_settings.h"

namespace myotis {

/// The optional `firmware`, a program, and `parameters`, a file as QGroundControl, Mission Planner or MAVProxy save it.
/// Paths are relative to `folder`.
void read_firmware_keys(KeyReader& keys, const std::filesystem::path& folder, ProcessSettings& settings);

}  // namespace myotis
