#pragma once

#include <cstdlib>
#include <functional>

#include "myotis/io/yaml/key_reader.h"
#include "myotis/links/ros/ros_network.h"

namespace myotis {

/// An environment variable's value by its name; null if it is not set.
using EnvironmentLookup = std::function<const char*(const char*)>;

/// Reads a config's group `ros`. What that leaves open comes from ROS 2's environment variables; docs/ros.md has the
/// rules. Throws InputError.
RosNetwork read_ros_keys(KeyReader& keys, const EnvironmentLookup& environment = std::getenv);

}  // namespace myotis
