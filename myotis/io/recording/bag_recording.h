#pragma once

#include "myotis/io/recording/recording.h"

namespace myotis {

/// The topic that holds Recording::settings.
inline constexpr std::string_view kSettingsTopic = "/myotis/replay_settings";

/// Reads the whole bag once, to find its topics and transforms.
Recording open_bag_recording(const std::filesystem::path& path, const TopicChoice& topics, Warnings& warnings);

}  // namespace myotis
