#include "myotis/links/ros/cyclone_config.h"

#include <fmt/format.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <algorithm>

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

bool has_interface_beyond_loopback() {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return false;
  bool found = false;
  for (const ifaddrs* entry = first; entry != nullptr && !found; entry = entry->ifa_next) {
    found = entry->ifa_addr != nullptr && entry->ifa_addr->sa_family == AF_INET &&
            (entry->ifa_flags & (IFF_UP | IFF_LOOPBACK)) == IFF_UP;
  }
  freeifaddrs(first);
  return found;
}

std::string interface_selector(const std::string& interface) {
  if (interface.empty()) return R"(autodetermine="true")";
  const bool is_address = std::ranges::count(interface, '.') == 3;
  return fmt::format(R"({}="{}")", is_address ? "address" : "name", checked_host(interface));
}

/// Loopback takes datagrams of any size whole.
constexpr std::string_view kLoopbackAlone = R"(
    <Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>
    <AllowMulticast>false</AllowMulticast>
    <MaxMessageSize>65000B</MaxMessageSize><FragmentSize>32000B</FragmentSize>)";

/// Both are needed even for nodes on this machine. Humble's localhost-only ones answer only to 127.0.0.1. Jazzy's give
/// the machine's network address as theirs, and Cyclone on loopback alone ignores such nodes.
std::string loopback_and_network(const RosNetwork& network) {
  // Cyclone announces itself to all peers from its first interface. Loopback is the one that cannot go down in flight,
  // but it reaches no other host.
  const int loopback_priority = network.peers.empty() ? 1 : -1;
  // Cyclone gives up multicast if any interface lacks it, as `lo` does by default. Only announcements are multicast,
  // so that no driver's clouds flood the network for our sake.
  return fmt::format(R"(
    <Interfaces>
      <NetworkInterface address="127.0.0.1" multicast="true" priority="{}"/>
      <NetworkInterface {} priority="0"/>
    </Interfaces>
    <AllowMulticast>{}</AllowMulticast>)",
                     loopback_priority, interface_selector(network.interface),
                     network.range == RosNetwork::Range::kSubnet ? "spdp" : "false");
}

}  // namespace

std::string cyclone_config(const RosNetwork& network, const SocketAddress& listener) {
  if (network.loopback_only() && (!network.peers.empty() || network.range == RosNetwork::Range::kSubnet)) {
    throw InputError("other hosts cannot be reached on loopback; name the network interface that leads to them");
  }
  const bool networked = network.interface.empty() ? has_interface_beyond_loopback() : !network.loopback_only();
  std::string peers = fmt::format(R"(<Peer address="127.0.0.1"/><Peer address="{}"/>)", listener.text());
  for (const std::string& peer : network.peers) {
    const std::string& host = checked_host(peer);
    if (networked) peers += fmt::format(R"(<Peer address="{}"/>)", host);
  }

  // Cyclone ends its extra threads by a datagram to its first interface, and waits for ever if that address is gone.
  const std::string_view receive_threads = network.peers.empty() ? "default" : "false";

  // A sample bigger than a socket's buffer may lose its tail, which a reliable reader asks for again: so heartbeats and
  // requests go at once, and repeats come in bursts that fit. The watermarks are so high that no write waits; the depth
  // of each history bounds the memory.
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
      <MultipleReceiveThreads>{}</MultipleReceiveThreads>
      <MaxSampleSize>64MiB</MaxSampleSize>
      <NackDelay>5ms</NackDelay>
      <HeartbeatInterval min="5ms" minsched="10ms">20ms</HeartbeatInterval>
      <BurstSize><MaxRexmit>192KiB</MaxRexmit></BurstSize>
      <Watermarks><WhcHigh>1GiB</WhcHigh><WhcHighInit>1GiB</WhcHighInit><WhcAdaptive>false</WhcAdaptive></Watermarks>
    </Internal>
    <Tracing><Verbosity>severe</Verbosity><OutputFile>stderr</OutputFile></Tracing>
  </Domain></CycloneDDS>)",
                     networked ? loopback_and_network(network) : std::string(kLoopbackAlone), network.domain, peers,
                     network.socket_buffer_bytes, receive_threads);
}

}  // namespace myotis
