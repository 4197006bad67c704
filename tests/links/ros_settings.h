#pragma once

#include <map>

#include "myotis/links/ros/ros_keys.h"

namespace myotis {

using Variables = std::map<std::string, std::string>;

/// What `fly` makes of its config's group `ros`, in an environment of just these variables.
inline RosNetwork ros_network_of(const std::string& keys_yaml, const Variables& variables = {}) {
  const auto lookup = [&](const char* name) { return variables.contains(name) ? variables.at(name).c_str() : nullptr; };
  RosNetwork network;
  KeyReader::read_map(parse_yaml(keys_yaml, "fly.yaml"), "ros",
                      [&](KeyReader& keys) { network = read_ros_keys(keys, lookup); });
  return network;
}

}  // namespace myotis
