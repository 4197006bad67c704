#include "myotis/links/radio/team_radio.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "myotis/links/radio/datagram_seal.h"
#include "myotis/links/radio/replay_guard.h"
#include "myotis/links/radio/secrets.h"

namespace myotis {
namespace {

constexpr std::size_t kUdpAndIpHeaderBytes = 28;
constexpr double kLongestRadioBurstS = 0.2;
/// So that a flood leaves time for other work.
constexpr int kMostDatagramsAtOnce = 2000;
/// Heartbeats from a clock that is 0.5 s ahead may be ignored.
constexpr double kTolerableClockOffsetS = 0.4;

/// The payload of a challenge, and of its answer.
struct RadioGreeting {
  static constexpr std::size_t kBytes = 17;

  NodeId addressee = 0;
  std::uint64_t nonce = 0;
  /// The sender's, which serves only to warn.
  double time_s = 0;

  Packet bytes() const {
    return packet_written_by(
        ByteWriter().put(addressee, nonce, static_cast<std::uint64_t>(std::llround(time_s * 1000))));
  }

  static std::optional<RadioGreeting> of(std::span<const std::uint8_t> payload) {
    if (payload.size() != kBytes) return std::nullopt;
    ByteReader reader = packet_reader(payload);
    return RadioGreeting{reader.number<NodeId>(), reader.number<std::uint64_t>(),
                         static_cast<double>(reader.number<std::uint64_t>()) / 1000};
  }
};

}  // namespace

struct TeamRadio::Parts {
  using Kind = RadioEnvelope::Kind;

  Parts(NodeId own_id, TeamRadioConfig radio_config) : id(own_id), config(std::move(radio_config)) {}

  NodeId id;
  TeamRadioConfig config;
  UdpSocket socket{config.listen};
  DatagramSeal seal{config.key, config.mission_start};
  std::uint64_t session = secret_number();
  std::uint32_t counter = 0;
  std::map<NodeId, ReplayGuard> guards;

  double credit_bytes = 0;
  std::optional<Time> credited;
  Counts counts;
  std::set<std::string> topics_warned_of;
  std::vector<std::string> warnings;

  void warn(const std::string& topic, const std::string& text) {
    if (topics_warned_of.insert(topic).second) warnings.push_back(text);
  }

  void broadcast(Kind kind, Packet payload) {
    if (counter == std::numeric_limits<std::uint32_t>::max()) session = secret_number();
    const Packet datagram = seal.seal({kind, id, session, ++counter, std::move(payload)});
    for (const SocketAddress& peer : config.peers) {
      if (!socket.send(peer, datagram)) continue;
      ++counts.sent;
      // Greetings have limits of their own. Counted here, replayed challenges would silence the radio.
      if (kind == Kind::kPacket) credit_bytes -= static_cast<double>(kUdpAndIpHeaderBytes + datagram.size());
    }
  }

  void on_greeting(Time now, const RadioEnvelope& envelope, ReplayGuard& guard) {
    const auto greeting = RadioGreeting::of(envelope.payload);
    if (!greeting || greeting->addressee != id) return;
    if (envelope.kind == Kind::kChallenge && guard.may_answer(now)) {
      broadcast(Kind::kAnswer, RadioGreeting{envelope.sender, greeting->nonce, seconds(now)}.bytes());
    }
    if (envelope.kind != Kind::kAnswer) return;
    const auto challenge = guard.on_answer(envelope.session, envelope.counter, greeting->nonce);
    if (!challenge) return;
    const double offset_s =
        greeting->time_s - std::clamp(greeting->time_s, seconds(std::min(challenge->first_sent, now)), seconds(now));
    if (std::abs(offset_s) <= kTolerableClockOffsetS) return;
    warn(fmt::format("clock {}", envelope.sender),
         fmt::format("the clock of node {} is {:.1f} s {} this one's; synchronise the machines and restart",
                     envelope.sender, std::abs(offset_s), offset_s > 0 ? "ahead of" : "behind"));
  }

  std::optional<Packet> on_datagram(Time now, const UdpSocket::Datagram& datagram) {
    std::optional<RadioEnvelope> envelope = seal.open(datagram.bytes);
    if (!envelope) {
      ++counts.forged;
      warn("key", fmt::format("datagrams from {} fail the team's key; if that is a teammate, compare its key_file and "
                              "mission_start",
                              datagram.from.text()));
      return std::nullopt;
    }
    if (envelope->sender == id) {
      ++counts.stale;
      return std::nullopt;
    }
    ReplayGuard& guard = guards[envelope->sender];
    if (envelope->kind != Kind::kPacket) {
      on_greeting(now, *envelope, guard);
    } else if (guard.trusts(envelope->session) && guard.admit(envelope->counter)) {
      ++counts.accepted;
      return std::move(envelope->payload);
    } else {
      ++counts.stale;
    }
    if (const auto nonce = guard.trusts(envelope->session) ? std::nullopt : guard.challenge(now)) {
      broadcast(Kind::kChallenge, RadioGreeting{envelope->sender, *nonce, seconds(now)}.bytes());
    }
    return std::nullopt;
  }
};

TeamRadio::TeamRadio(NodeId id, const TeamRadioConfig& config) : parts_(std::make_unique<Parts>(id, config)) {}
TeamRadio::~TeamRadio() = default;

std::vector<Packet> TeamRadio::receive(Time now) {
  std::vector<Packet> packets;
  for (int count = 0; count < kMostDatagramsAtOnce; ++count) {
    const auto datagram = parts_->socket.receive();
    if (!datagram) break;
    if (now < Time{}) continue;
    if (auto packet = parts_->on_datagram(now, *datagram)) packets.push_back(std::move(*packet));
  }
  return packets;
}

bool TeamRadio::has_room(Time now) {
  if (now < Time{}) return false;
  const double bytes_per_s = parts_->config.rate_kbps * 1000 / 8;
  const double waited_s = parts_->credited ? seconds(now - *parts_->credited) : kLongestRadioBurstS;
  parts_->credited = now;
  parts_->credit_bytes = std::min(parts_->credit_bytes + waited_s * bytes_per_s, kLongestRadioBurstS * bytes_per_s);
  return parts_->credit_bytes > 0;
}

void TeamRadio::send(Time now, std::span<const std::uint8_t> packet) {
  if (now >= Time{}) parts_->broadcast(RadioEnvelope::Kind::kPacket, {packet.begin(), packet.end()});
}

const UdpSocket& TeamRadio::socket() const { return parts_->socket; }
const TeamRadio::Counts& TeamRadio::counts() const { return parts_->counts; }
std::vector<std::string> TeamRadio::take_warnings() { return std::exchange(parts_->warnings, {}); }

}  // namespace myotis
