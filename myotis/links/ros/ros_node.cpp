#include "myotis/links/ros/ros_node.h"

#include <dds/dds.h>
#include <fmt/format.h>

#include <atomic>
#include <system_error>

#include "myotis/core/errors.h"
#include "myotis/links/ros/cyclone_config.h"

namespace myotis {
namespace {

int checked_domain(int domain) {
  if (domain >= 0 && domain <= kLastRosDomain) return domain;
  throw InputError(fmt::format("there is no ROS domain {}; give one of 0..{}", domain, kLastRosDomain));
}

}  // namespace

RosNode::RosNode(const RosNetwork& network, Duration stamp_of_zero)
    : stamp_of_zero_(stamp_of_zero), multicast_(checked_domain(network.domain)) {
  // Cyclone allows a process one configuration for each domain id, so each node has an id of its own, not seen outside.
  static std::atomic<dds_domainid_t> next_id = 0;
  const dds_domainid_t id = next_id++;
  domain_ = dds_create_domain(id, cyclone_config(network, multicast_.address()).c_str());
  participant_ = domain_ < 0 ? domain_ : dds_create_participant(id, nullptr, nullptr);
  if (participant_ >= 0) return;
  if (domain_ >= 0) dds_delete(domain_);
  throw InputError(fmt::format("cannot join ROS domain {} on {}; name a network interface that is up, and known peers",
                               network.domain, network.interface.empty() ? "any interface" : network.interface));
}

RosNode::~RosNode() { dds_delete(domain_); }

PrivateRosDomain::PrivateRosDomain() {
  // ROS nodes hold their domain's port of multicast discovery, on which our loopback nodes do not listen.
  // Up to domain 100, ports lie below those that the kernel hands out. Labs tend to use the lowest.
  for (domain_ = 100; domain_ > 20; --domain_) {
    try {
      claim_.emplace(SocketAddress::loopback(multicast_discovery_port(domain_)));
      return;
    } catch (const std::system_error&) {
      continue;
    }
  }
  throw std::runtime_error("all ROS domains from 21 to 100 are in use on this machine");
}

}  // namespace myotis
