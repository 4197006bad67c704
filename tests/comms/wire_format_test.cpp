#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>
#include <zlib.h>

#include "myotis/comms/message_layouts.h"
#include "myotis/comms/network_node.h"
#include "myotis/comms/radio_frame.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

// Messages are drawn from a seed that RapidCheck picks, as generators for each would take long to compile.

Vec3 anywhere(Random& random) { return 4000 * random.uniform() * random.direction(); }
bool agree(const Vec3& a, const Vec3& b, double step_m = 0.1) {
  return (a - b).cwiseAbs().maxCoeff() < 0.5001 * step_m;
}
bool agree(double a, double b, double step) { return std::abs(a - b) < 0.5001 * step; }
MissionState any_state(Random& random) { return static_cast<MissionState>(random.index(14)); }

template <typename Message>
Message through_wire(const Message& message) {
  return from_wire<Message>(to_wire(message)).value();
}

RC_GTEST_PROP(RoundTrip, Beacon, (std::uint64_t seed)) {
  Random random(seed);
  Beacon sent{0,
              time_at(random.uniform(0, 1e5)),
              anywhere(random),
              any_state(random),
              random.chance(0.5),
              random.chance(0.5),
              static_cast<NodeId>(random.index(4))};
  for (std::size_t i = random.index(12); i > 0; --i) sent.path.emplace_back(sent.position + random.normal3(20));
  const Beacon got = decode_frame(encode_frame({.sender = 7, .beacon = sent})).value().beacon.value();
  RC_ASSERT(got.id == 7 && agree(seconds(got.time), seconds(sent.time), 0.01) && agree(got.position, sent.position));
  RC_ASSERT(got.state == sent.state && got.airborne == sent.airborne && got.blocked == sent.blocked &&
            got.yielding_to == sent.yielding_to);
  RC_ASSERT(got.path.size() == std::min(sent.path.size(), Beacon::kMaxPathPoints));
  for (std::size_t i = 0; i < got.path.size(); ++i) RC_ASSERT(agree(got.path[i], sent.path[i]));
}

RC_GTEST_PROP(RoundTrip, Status, (std::uint64_t seed)) {
  Random random(seed);
  UavStatus sent{time_at(random.uniform(0, 1e5)), any_state(random),       anywhere(random),
                 random.uniform(0, 3000),         random.uniform(0, 3000), static_cast<std::uint16_t>(random.bits())};
  if (random.chance(0.5)) sent.goal = anywhere(random);
  const UavStatus got = through_wire(sent);
  RC_ASSERT(agree(seconds(got.time), seconds(sent.time), 0.1) && got.state == sent.state && got.faults == sent.faults);
  RC_ASSERT(agree(got.position, sent.position) && agree(got.battery_s, sent.battery_s, 1) &&
            agree(got.time_home_s, sent.time_home_s, 1));
  RC_ASSERT((sent.goal ? agree(got.goal.value(), *sent.goal) : !got.goal));
}

RC_GTEST_PROP(RoundTrip, Hypothesis, (std::uint64_t seed)) {
  Random random(seed);
  Hypothesis sent = sample_hypothesis(static_cast<HypothesisId>(random.bits()), anywhere(random));
  for (double& share : sent.classes) share = random.chance(0.5) ? random.uniform() : 0;
  sent.covariance(1, 1) = random.uniform(0.01, 25);
  sent.confidence = random.uniform();
  sent.detections = static_cast<int>(random.index(50'000));
  sent.anchor = static_cast<int>(random.index(5000));
  if (random.chance(0.5)) sent.position_in_anchor = random.normal3(20);
  const Hypothesis got = through_wire(sent);
  RC_ASSERT((sent.position_in_anchor
                 ? got.anchor == sent.anchor && agree(got.position_in_anchor.value(), *sent.position_in_anchor)
                 : !got.position_in_anchor));
  RC_ASSERT(got.id == sent.id && got.detections == sent.detections && got.last_seen == sent.last_seen);
  RC_ASSERT(agree(got.position, sent.position) && agree(got.seen_from, sent.seen_from));
  RC_ASSERT(agree(got.covariance.diagonal().cwiseSqrt(), sent.covariance.diagonal().cwiseSqrt(), 0.05));
  RC_ASSERT(agree(got.confidence, sent.confidence, 1 / 255.0));
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) RC_ASSERT(agree(got.classes[i], sent.classes[i], 1 / 255.0));
}

RC_GTEST_PROP(RoundTrip, CommandAndAnswer, (std::uint64_t seed, const std::string& reason)) {
  Random random(seed);
  const Command sent{static_cast<CommandKind>(random.index(kCommandKindCount)),
                     anywhere(random),
                     {anywhere(random), random.uniform(0, 99), random.uniform(0, 99)}};
  const Command got = through_wire(sent);
  RC_ASSERT(got.kind == sent.kind && command_kind_named(name_of(sent.kind)) == sent.kind);
  RC_ASSERT(!takes_position(sent.kind) || agree(got.position, sent.position));
  RC_ASSERT(!takes_cylinder(sent.kind) || (agree(got.cylinder.centre, sent.cylinder.centre) &&
                                           agree(got.cylinder.radius_m, sent.cylinder.radius_m, 0.1) &&
                                           agree(got.cylinder.height_m, sent.cylinder.height_m, 0.1)));

  const Acknowledgement answer = through_wire(Acknowledgement{seed % 2 == 0, reason + reason});
  RC_ASSERT(answer.accepted == (seed % 2 == 0) && answer.reason == (reason + reason).substr(0, 100));
}

RC_GTEST_PROP(RoundTrip, Map, (std::uint64_t seed, std::uint8_t segments)) {
  const LtvMap sent = sample_map(segments, seed);
  const LtvMap got = through_wire(sent);
  RC_ASSERT(got.segments.size() == sent.segments.size() && got.frontiers.size() == sent.frontiers.size() &&
            got.portals == sent.portals);
  RC_ASSERT(std::ranges::equal(got.segments, sent.segments, [](const auto& a, const auto& b) {
    return agree(a.centre, b.centre, 0.25) && agree(a.half_size, b.half_size, 0.125) &&
           agree(a.yaw, b.yaw, 2 * kPi / 255) && agree(a.coverage, b.coverage, 1 / 255.0);
  }));
  RC_ASSERT(std::ranges::equal(got.frontiers, sent.frontiers, [](const auto& a, const auto& b) {
    return agree(a.position, b.position, 0.25) && agree(a.value, b.value, 0.25) && a.segment == b.segment;
  }));
}

RadioFrame frame_with_every_part() {
  const RecordKey key{RecordKind::kArtifact, 2, 0};
  return {.sender = 2,
          .beacon = sample_beacon(time_at(1)),
          .heartbeat = Heartbeat{2, 0xdeadbeef, 7, {0, 1}, RouteAdvert{9, {4, 5}}, RouteAdvert{8, {6}}},
          .urgent_inventory = RecordInventory{key, RecordKey{RecordKind::kReceipt}, {{key, {1, 300}}}},
          .status_inventory = RecordInventory{},
          .records = {{key, 3, to_wire(sample_hypothesis(1))},
                      {{RecordKind::kStatus, 2}, 1, to_wire(UavStatus{})},
                      {{RecordKind::kCommand, 1}, 1, to_wire(Command{CommandKind::kBlock})}},
          .map_news = {{2, {{4, 1}}}, {1, {}, MapNews::Request{1, 1, 0, {0xff}}}},
          .map_chunks = {{2, 4, 0, to_wire(sample_map(5))}},
          .document_news = {{Topic::kPoseGraph, 1, 0, 1, {{2, {1}}}}, {Topic::kPhoto, 2, 3}},
          .document_chunks = {{Topic::kPoseGraph, 2, 1, 0, 0, 2, 1, {1, 2, 3}}}};
}

/// With the right checksum, so that it reaches the parser.
Packet sealed(Packet body) {
  const auto checksum = crc32_z(0, body.data(), body.size());
  for (int shift = 0; shift < 32; shift += 8) body.push_back(static_cast<std::uint8_t>(checksum >> shift));
  return body;
}

WireBytes mutated(WireBytes bytes, Random& random) {
  for (std::size_t i = 1 + random.index(3); i > 0; --i) {
    bytes[random.index(bytes.size())] = static_cast<std::uint8_t>(random.chance(0.5) ? random.index(4) : random.bits());
  }
  if (random.chance(0.1)) bytes.resize(random.index(bytes.size()));
  return bytes;
}

TEST(WireFormat, HasTheDocumentedLayout) {
  const RadioFrame frame{
      .sender = 2,
      .records = {{{RecordKind::kCommand, 3, 300}, 1, to_wire(Command{CommandKind::kPlanToPosition, {1, -0.1, 0}})}}};
  EXPECT_EQ(encode_frame(frame), sealed({2, 2, 0x10, 1, 0, 3, 0xac, 2, 1, 4, 1, 20, 1, 0}));
  EXPECT_TRUE(decode_frame(sealed({1, 2, 0}))) << "the first format";
  EXPECT_FALSE(decode_frame(sealed({3, 2, 0}))) << "a later format";
  const auto extended = decode_frame(sealed({2, 2, 0x80, 2, 2, 77, 2, 9, 9, 1, 10, 1, 4, 3, 9, 2, 5, 1, 0, 1, 42}));
  const DocumentChunk chunk = extended.value().document_chunks.at(0);
  EXPECT_EQ(std::tuple(chunk.topic, chunk.owner, chunk.version, chunk.follows, chunk.index, chunk.bytes),
            std::tuple(Topic::kPhoto, 3, 9U, 7U, 5U, WireBytes{42}))
      << "after an unknown extension";
  EXPECT_FALSE(decode_frame(sealed({1, 2, 0, 0}))) << "a byte too many";
}

TEST(WireFormat, AFrameSurvivesARoundTripAndNoFlippedBitDoes) {
  Packet packet = encode_frame(frame_with_every_part());
  EXPECT_EQ(encode_frame(decode_frame(packet).value()), packet);
  for (std::size_t bit = 0; bit < 8 * packet.size(); ++bit) {
    packet[bit / 8] ^= 1U << bit % 8;
    ASSERT_FALSE(decode_frame(packet));
    packet[bit / 8] ^= 1U << bit % 8;
  }
}

TEST(WireFormat, MessagesAreSmall) {
  const auto measure = [](const char* name, std::size_t bytes) {
    RecordProperty(name, static_cast<int>(bytes));
    return bytes;
  };
  EXPECT_LT(measure("kilometre_of_map", to_wire(sample_map(120)).size()), 1800U);
  EXPECT_LT(measure("beacon_packet", encode_frame({.beacon = sample_beacon(time_at(900))}).size()), 45U);
  EXPECT_LT(measure("hypothesis", to_wire(sample_hypothesis(300)).size()), 25U);
}

TEST(WireFormat, WildValuesStillMakeAValidMessage) {
  const UavStatus got = through_wire(UavStatus{.position = {NAN, 1e300, 2}, .battery_s = -5, .time_home_s = INFINITY});
  EXPECT_TRUE(got.position.allFinite());
  EXPECT_EQ(got.battery_s, 0);
  EXPECT_GT(got.time_home_s, 1e6);

  const LtvMap dangling{.segments = {{}, {}}, .portals = {{0, 1}, {0, 2}}, .frontiers = {{.segment = 2}}};
  EXPECT_EQ(through_wire(dangling).portals.size(), 1U);
  EXPECT_TRUE(through_wire(dangling).frontiers.empty());
}

RC_GTEST_PROP(Garbage, IsRefusedOrReadAsSomethingNoLonger, (const WireBytes& bytes)) {
  const auto holds = [&](const auto& message) { return !message || to_wire(*message).size() <= bytes.size(); };
  RC_ASSERT(holds(from_wire<Beacon>(bytes)) && holds(from_wire<UavStatus>(bytes)) && holds(from_wire<LtvMap>(bytes)));
  RC_ASSERT(holds(from_wire<Hypothesis>(bytes)) && holds(from_wire<Command>(bytes)) &&
            holds(from_wire<Acknowledgement>(bytes)));
  RC_ASSERT(!decode_frame(bytes));
}

RC_GTEST_PROP(Garbage, ADamagedMapNeverNamesAMissingSegment, (std::uint64_t seed)) {
  Random random(seed);
  const WireBytes intact = to_wire(sample_map(10, seed));
  for (int i = 0; i < 50; ++i) {
    const LtvMap map = from_wire<LtvMap>(mutated(intact, random)).value_or(LtvMap{});
    for (const auto& [a, b] : map.portals) RC_ASSERT(std::max(a, b) < map.segments.size());
    for (const auto& frontier : map.frontiers) RC_ASSERT(frontier.segment < map.segments.size());
  }
}

RC_GTEST_PROP(Garbage, ANodeFedDamagedFramesStillSendsValidOnes, (std::uint64_t seed)) {
  Random random(seed);
  const Packet frame = encode_frame(frame_with_every_part());
  const Packet body(frame.begin(), frame.end() - 4);
  NetworkNode node(1);
  node.publish(sample_map(50));
  node.publish(Topic::kPoseGraph, 0, WireBytes(500));
  for (int i = 0; i < 200; ++i) {
    const Time now = time_at(1 + 0.01 * i);
    node.on_packet(now, sealed(mutated(body, random)));
    node.take_commands();
    while (const auto packet = node.next_packet(now)) RC_ASSERT(decode_frame(*packet).has_value());
  }
}

}  // namespace
}  // namespace myotis
