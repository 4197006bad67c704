#include <zlib.h>

#include "fuzz/fuzz_target.h"
#include "myotis/comms/message_layouts.h"
#include "myotis/comms/network_node.h"
#include "myotis/comms/radio_frame.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/links/radio/datagram_seal.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

constexpr Duration kPacketPeriod = std::chrono::milliseconds(200);

NetworkNode talkative_uav() {
  NetworkNode uav(1);
  Hypothesis found = sample_hypothesis(0);
  found.picture = std::make_shared<const std::vector<std::uint8_t>>(130, 7);
  uav.publish(found);
  uav.publish(sample_map(12));
  uav.publish(Topic::kPoseGraph, 0, WireBytes(170));
  uav.publish(UavStatus{.goal = Vec3(1, 2, 3)});
  uav.set_beacon(sample_beacon(Time()));
  return uav;
}

void hear_and_answer(NetworkNode& node, Time now, std::string_view body) {
  const auto checksum = static_cast<std::uint32_t>(crc32_z(0, as_unsigned(body).data(), body.size()));
  node.on_packet(now, as_unsigned(ByteWriter().raw(body).put(checksum).bytes()));
  for (const Command& command : node.take_commands()) node.acknowledge(command, {});
  node.take_documents();
  node.links(now);
  node.lasting_route_quality(now);
  if (const std::optional<Packet> answer = node.next_packet(now)) {
    insist(decode_frame(*answer).has_value(), "what a node sends can be read");
  }
}

/// Packets, each after a byte with its length. They get their checksums here, as a teammate's would have.
void run_radio(std::string_view input) {
  NetworkNode base(kBaseId);
  NetworkNode uav = talkative_uav();
  base.send_command(1, {});
  Time now;
  for (ByteReader packets(input); !packets.rest().empty(); now += kPacketPeriod) {
    const std::size_t length = packets.number<std::uint8_t>();
    const std::string_view body = packets.take(std::min(length, packets.rest().size()));
    hear_and_answer(base, now, body);
    hear_and_answer(uav, now, body);
  }
}

/// Growing parts of one conversation, until all has arrived.
std::vector<std::string> radio_seeds() {
  std::array nodes{NetworkNode(kBaseId), talkative_uav()};
  nodes[0].send_command(1, {.kind = CommandKind::kPlanToPosition, .position = {4, 5, 6}});
  std::vector<std::string> seeds{""};
  for (Time now; now < time_at(8); now += kPacketPeriod) {
    for (int i = 0; i < 2; ++i) {
      for (const Command& command : nodes[i].take_commands()) nodes[i].acknowledge(command, {false, "why"});
      const std::optional<Packet> packet = nodes[i].next_packet(now);
      if (!packet) continue;
      nodes[1 - i].on_packet(now, *packet);
      const std::string body = as_text(*packet).substr(0, packet->size() - sizeof(std::uint32_t));
      if (body.size() <= UINT8_MAX) seeds.push_back(seeds.back() + static_cast<char>(body.size()) + body);
    }
  }
  return seeds;
}

template <class Message>
void read_and_write(std::string_view input) {
  if (const std::optional<Message> message = from_wire<Message>(as_unsigned(input))) {
    insist(from_wire<Message>(to_wire(*message)).has_value(), "what was read can be passed on");
  }
}

/// What packets carry within their records and chunks, and what a node saves.
void run_payload(std::string_view input) {
  read_and_write<Beacon>(input);
  read_and_write<UavStatus>(input);
  read_and_write<Hypothesis>(input);
  read_and_write<Command>(input);
  read_and_write<Acknowledgement>(input);
  read_and_write<LtvMap>(input);
  NetworkNode uav(1);
  if (uav.restore_memory(Time(), as_unsigned(input))) uav.next_packet(Time());
}

std::vector<std::string> payload_seeds() {
  return {as_text(to_wire(sample_beacon(time_at(3)))),     as_text(to_wire(UavStatus{.goal = Vec3(1, 2, 3)})),
          as_text(to_wire(sample_hypothesis(2))),          as_text(to_wire(Command{.kind = CommandKind::kBlock})),
          as_text(to_wire(Acknowledgement{false, "why"})), as_text(to_wire(sample_map(12))),
          as_text(talkative_uav().take_memory().value())};
}

DatagramSeal seal_of_mission(int start_ms) {
  return {TeamKey{1, 2, 3}, MissionStart(std::chrono::milliseconds(start_ms))};
}

/// The input as it might arrive. No search finds a good tag, so it also serves as an envelope, and picks damage to
/// that.
void run_seal(std::string_view input) {
  const DatagramSeal seal = seal_of_mission(0);
  if (const std::optional<RadioEnvelope> opened = seal.open(as_unsigned(input))) {
    insist(as_text(seal.seal(*opened)) == input, "an envelope has one datagram");
  }

  constexpr std::size_t kChoiceBytes = 17;
  if (input.size() < kChoiceBytes) return;
  ByteReader choices(input);
  RadioEnvelope sent{choices.number<RadioEnvelope::Kind>(), choices.number<std::uint8_t>(),
                     choices.number<std::uint64_t>(), choices.number<std::uint32_t>()};
  const auto place = choices.number<std::uint16_t>();
  const auto flipped_bits = choices.number<std::uint8_t>();
  sent.payload.assign(choices.rest().begin(), choices.rest().end());

  Packet datagram = seal.seal(sent);
  const std::optional<RadioEnvelope> got = seal.open(datagram);
  insist(got && got->kind == sent.kind && got->sender == sent.sender && got->session == sent.session &&
             got->counter == sent.counter && got->payload == sent.payload,
         "what was sealed opens unchanged");
  insist(!seal_of_mission(1).open(datagram), "another mission's datagram is refused");
  insist(!seal.open(Packet(datagram.begin(), datagram.begin() + place % std::ssize(datagram))),
         "a datagram that is cut short is refused");
  datagram[place % datagram.size()] ^= flipped_bits;
  insist(flipped_bits == 0 || !seal.open(datagram), "a changed datagram is refused");
}

std::vector<std::string> seal_seeds() {
  const DatagramSeal seal = seal_of_mission(0);
  return {as_text(seal.seal({})), as_text(seal.seal({RadioEnvelope::Kind::kAnswer, 1, 2, 3, Packet(100, 4)}))};
}

}  // namespace

std::vector<FuzzTarget> radio_targets() {
  return {{"radio", run_radio, radio_seeds}, {"payload", run_payload, payload_seeds}, {"seal", run_seal, seal_seeds}};
}

}  // namespace myotis
