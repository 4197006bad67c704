#pragma once

#include "myotis/io/yaml/key_reader.h"
#include "myotis/onboard/fly_config.h"

namespace myotis {

/// Reads `lidar`, `imu`, `depth_cameras` and `cameras` into the config's rig and topics.
void read_sensor_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config);

}  // namespace myotis
