#pragma once

#include "myotis/io/recording/replay_settings.h"
#include "myotis/mission/uav_config.h"

namespace myotis {

/// The settings that replay a recording as a UAV with `config` flew it.
ReplaySettings replay_settings_of(const UavConfig& config);

}  // namespace myotis
