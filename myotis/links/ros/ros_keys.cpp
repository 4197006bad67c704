#include "myotis/links/ros/ros_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// ROS takes an empty variable for one that is not set.
std::string ros_variable(const EnvironmentLookup& environment, const char* name) {
  const char* value = environment(name);
  return value != nullptr ? value : "";
}

int domain_in_environment(const KeyReader& keys, const EnvironmentLookup& environment) {
  const std::string text = ros_variable(environment, "ROS_DOMAIN_ID");
  // As in ROS, the prefix gives the base: 010 is 8.
  constexpr int kBaseByPrefix = 0;
  char* end = nullptr;
  const long domain = std::strtol(text.c_str(), &end, kBaseByPrefix);
  if (*end != 0 || domain < 0 || domain > kLastRosDomain) {
    keys.fail("domain",
              fmt::format("is not given, and ROS_DOMAIN_ID is '{}'; set either to one of 0..{}", text, kLastRosDomain));
  }
  return static_cast<int>(domain);
}

std::vector<std::string> peers_in_environment(const EnvironmentLookup& environment) {
  const std::string list = ros_variable(environment, "ROS_STATIC_PEERS");
  std::vector<std::string> peers;
  for (std::string_view rest = list; !rest.empty();) {
    if (const std::string_view peer = trimmed(take_until(rest, ';')); !peer.empty()) peers.emplace_back(peer);
  }
  return peers;
}

void read_discovery_variables(const KeyReader& keys, const EnvironmentLookup& environment, RosNetwork& network) {
  const std::string localhost_only = ros_variable(environment, "ROS_LOCALHOST_ONLY");
  if (localhost_only.starts_with('1')) return;

  std::string range = ros_variable(environment, "ROS_AUTOMATIC_DISCOVERY_RANGE");
  if (range.empty()) range = localhost_only.empty() ? "LOCALHOST" : "SUBNET";
  if (range != "LOCALHOST" && range != "SUBNET" && range != "SYSTEM_DEFAULT") {
    keys.fail("discovery", fmt::format("is not given, and ROS_AUTOMATIC_DISCOVERY_RANGE is '{}', {}; set that to "
                                       "LOCALHOST or SUBNET, or give this key",
                                       range, range == "OFF" ? "so no sensor would be found" : "which is no range"));
  }
  if (range != "LOCALHOST") network.range = RosNetwork::Range::kSubnet;
  if (range != "SYSTEM_DEFAULT") network.peers = peers_in_environment(environment);
}

std::vector<std::string> read_ros_peers(KeyReader& keys) {
  const YamlValue* list = keys.find("peers");
  if (list == nullptr) return {};
  if (list->kind != YamlValue::Kind::kList || std::ranges::any_of(list->items, &std::string::empty, &YamlValue::text)) {
    keys.fail("peers", "is not a list of hosts; write it as [10.0.0.2, 10.0.0.3]");
  }
  std::vector<std::string> peers(list->items.size());
  std::ranges::transform(list->items, peers.begin(), &YamlValue::text);
  return peers;
}

void read_discovery_keys(KeyReader& keys, RosNetwork& network) {
  keys.read("interface", network.interface);
  network.peers = read_ros_peers(keys);
  const bool names_a_network = keys.find("interface") != nullptr && !network.loopback_only();
  if (names_a_network && network.peers.empty()) network.range = RosNetwork::Range::kSubnet;
  keys.choose("discovery", network.range, {"localhost", "subnet"});
}

}  // namespace

RosNetwork read_ros_keys(KeyReader& keys, const EnvironmentLookup& environment) {
  RosNetwork network{.interface = ""};
  if (keys.find("domain") == nullptr) network.domain = domain_in_environment(keys, environment);
  keys.read("domain", network.domain, 0, kLastRosDomain);
  if (std::ranges::any_of(KeyReader::Names{"discovery", "interface", "peers"},
                          [&](std::string_view key) { return keys.find(key) != nullptr; })) {
    read_discovery_keys(keys, network);
  } else {
    read_discovery_variables(keys, environment, network);
  }
  return network;
}

}  // namespace myotis
