#include "myotis/links/ros/ros_node.h"

#include <dds/dds.h>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <system_error>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

const std::string& checked_host(const std::string& name) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_'; };
  if (name.empty() || !std::ranges::all_of(name, allowed)) {
    throw InputError(fmt::format("'{}' names no interface or host; give a name or an IPv4 address", name));
  }
  return name;
}

/// Cyclone's configuration. A sample bigger than a socket's buffer may lose its tail, which a reliable reader asks for
/// again: so heartbeats and requests go at once, and repeats come in bursts that fit. The watermarks are so high that
/// no write waits; the depth of each history bounds the memory.
std::string cyclone_xml(const RosNetwork& network) {
  const bool loopback = network.interface == "lo" || network.interface == "127.0.0.1";
  if (loopback && !network.peers.empty()) {
    throw InputError("peers cannot be reached on loopback; name the network interface that leads to them");
  }
  const bool multicast = !loopback && network.peers.empty();
  std::string general = multicast ? "" : "<AllowMulticast>false</AllowMulticast>";
  if (!network.interface.empty()) {
    const bool is_address = std::ranges::count(network.interface, '.') == 3;
    general += fmt::format(R"(<Interfaces><NetworkInterface {}="{}"/></Interfaces>)", is_address ? "address" : "name",
                           checked_host(network.interface));
  }
  if (loopback) general += "<MaxMessageSize>65000B</MaxMessageSize><FragmentSize>32000B</FragmentSize>";
  std::string peers = multicast ? "" : R"(<Peer address="127.0.0.1"/>)";
  for (const std::string& peer : network.peers) peers += fmt::format(R"(<Peer address="{}"/>)", checked_host(peer));

  return fmt::format(R"(<CycloneDDS><Domain id="any">
    <General>{}</General>
    <Discovery>
      <ExternalDomainId>{}</ExternalDomainId>
      <ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>60</MaxAutoParticipantIndex>
      <SPDPInterval>2s</SPDPInterval>
      <Peers>{}</Peers>
    </Discovery>
    <Internal>
      <SocketReceiveBufferSize max="{}B"/>
      <MaxSampleSize>64MiB</MaxSampleSize>
      <NackDelay>5ms</NackDelay>
      <HeartbeatInterval min="5ms" minsched="10ms">20ms</HeartbeatInterval>
      <BurstSize><MaxRexmit>192KiB</MaxRexmit></BurstSize>
      <Watermarks><WhcHigh>1GiB</WhcHigh><WhcHighInit>1GiB</WhcHighInit><WhcAdaptive>false</WhcAdaptive></Watermarks>
    </Internal>
    <Tracing><Verbosity>severe</Verbosity><OutputFile>stderr</OutputFile></Tracing>
  </Domain></CycloneDDS>)",
                     general, network.domain, peers, network.socket_buffer_bytes);
}

}  // namespace

RosNode::RosNode(const RosNetwork& network, Duration stamp_of_zero) : stamp_of_zero_(stamp_of_zero) {
  constexpr int kLastDomain = 232;
  if (network.domain < 0 || network.domain > kLastDomain) {
    throw InputError(fmt::format("there is no ROS domain {}; give one of 0..{}", network.domain, kLastDomain));
  }
  // Cyclone allows a process one configuration for each domain id, so each node has an id of its own, not seen outside.
  static std::atomic<dds_domainid_t> next_id = 0;
  const dds_domainid_t id = next_id++;
  domain_ = dds_create_domain(id, cyclone_xml(network).c_str());
  participant_ = domain_ < 0 ? domain_ : dds_create_participant(id, nullptr, nullptr);
  if (participant_ >= 0) return;
  if (domain_ >= 0) dds_delete(domain_);
  throw InputError(
      fmt::format("cannot join ROS domain {} on '{}'; name a network interface that is up, and known peers",
                  network.domain, network.interface));
}

RosNode::~RosNode() { dds_delete(domain_); }

PrivateRosDomain::PrivateRosDomain() {
  // A domain's first port is that of multicast discovery: ROS nodes there hold it, and our loopback nodes need none.
  // Up to domain 100, ports lie below those that the kernel hands out. Labs tend to use the lowest.
  for (domain_ = 100; domain_ > 20; --domain_) {
    try {
      claim_.emplace(SocketAddress::loopback(7400 + 250 * domain_));
      return;
    } catch (const std::system_error&) {
      continue;
    }
  }
  throw std::runtime_error("all ROS domains from 21 to 100 are in use on this machine");
}

}  // namespace myotis
