#pragma once

#include <CLI/CLI.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "myotis/io/recording/recording.h"

namespace myotis {

/// Takes one value each time, so that a file may follow it.
inline void add_set_option(CLI::App& command, std::vector<std::string>& overrides, const std::string& help) {
  command.add_option("--set", overrides, help)->type_name("KEY=VALUE")->allow_extra_args(false);
}

inline void add_topic_options(CLI::App& command, TopicChoice& topics) {
  command.add_option("--lidar-topic", topics.lidar, "Needed only if there are several")->type_name("TOPIC");
  command.add_option("--imu-topic", topics.imu, "Needed only if there are several; none for none")->type_name("TOPIC");
}

inline void add_seed_option(CLI::App& command, std::uint64_t& seed, const std::string& help) {
  command.add_option("--seed", seed, help)->check(CLI::Range(0.0, 1e18).description(""))->capture_default_str();
}

}  // namespace myotis
