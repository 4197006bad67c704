#include "myotis/comms/network_node.h"
#include "myotis/comms/radio_frame.h"
#include "myotis/links/radio/datagram_seal.h"
#include "myotis/onboard/saved_state.h"
#include "tests/released/release_fixture.h"

namespace myotis {
namespace {

constexpr NodeId kRed = 1;
constexpr NodeId kLatecomer = 3;
const Time kAfterTheFlight = time_at(60);

/// In the order sent. Throws if one does not open.
std::vector<RadioEnvelope> released_envelopes() {
  constexpr int kHexadecimal = 16;
  const DatagramSeal seal(read_team_key_file("tests/released/0.1/team/team.key"),
                          MissionStart(std::chrono::milliseconds(1'797'831'251'595)));
  std::vector<RadioEnvelope> envelopes;
  std::ifstream lines("tests/released/0.1/team/datagrams.txt");
  for (std::string digits; lines >> digits;) {
    Packet datagram;
    for (std::size_t i = 0; i < digits.size(); i += 2) {
      datagram.push_back(std::stoi(digits.substr(i, 2), nullptr, kHexadecimal));
    }
    envelopes.push_back(seal.open(datagram).value());
  }
  return envelopes;
}

void expect_what_red_found(const NetworkNode& node) {
  const std::vector<SharedHypothesis>& found = node.team_hypotheses();
  ASSERT_EQ(found.size(), 2U);
  const std::array expected{std::tuple(ArtifactClass::kExtinguisher, Vec3(2.2, -1, 0.3), 44),
                            std::tuple(ArtifactClass::kBackpack, Vec3(2.9, 0.9, 0.4), 53)};
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Hypothesis& hypothesis = found[i].hypothesis;
    const auto& [kind, position, detections] = expected[i];
    EXPECT_EQ(std::tuple(found[i].uav, hypothesis.kind(), hypothesis.detections), std::tuple(kRed, kind, detections));
    EXPECT_TRUE(hypothesis.position.isApprox(position));
    ASSERT_TRUE(hypothesis.picture);
    EXPECT_EQ(std::string(hypothesis.picture->begin(), hypothesis.picture->end()),
              read_file_bytes(fmt::format("tests/released/0.1/api/picture-{}.webp", i + 1)));
  }
  EXPECT_TRUE(node.acknowledgement(kRed, 10).value().accepted);
  EXPECT_EQ(node.acknowledgement(kRed, 2).value().reason, "stop it first");
}

TEST_F(Release01, EveryDatagramOpensWithTheKeyAndEveryPacketDecodes) {
  std::map<RadioEnvelope::Kind, int> counts;
  for (const RadioEnvelope& envelope : released_envelopes()) {
    ++counts[envelope.kind];
    if (envelope.kind != RadioEnvelope::Kind::kPacket) continue;
    EXPECT_EQ(decode_frame(envelope.payload).value().sender, envelope.sender);
  }
  using enum RadioEnvelope::Kind;
  EXPECT_EQ(counts, (std::map<RadioEnvelope::Kind, int>{{kPacket, 336}, {kChallenge, 4}, {kAnswer, 4}}));
}

TEST_F(Release01, ItsPacketsTellANodeOfTheWholeFlight) {
  NetworkNode listener(kLatecomer);
  NetworkNode red(kRed);
  std::vector<std::string> commands;
  for (const RadioEnvelope& envelope : released_envelopes()) {
    listener.on_packet(kAfterTheFlight, envelope.payload);
    if (envelope.sender == kBaseId) red.on_packet(kAfterTheFlight, envelope.payload);
    for (const Command& command : red.take_commands()) commands.push_back(describe(command));
  }
  expect_what_red_found(listener);
  const Teammate& teammate = listener.teammates().at(kRed);
  EXPECT_EQ(teammate.status.value().state, MissionState::kFinished);
  EXPECT_EQ(teammate.status->battery_s, 151);
  EXPECT_TRUE(teammate.status->position.isApprox(Vec3(2.8, 0.1, 0.2)));
  EXPECT_LT((listener.beacons().at(kRed).position - teammate.status->position).norm(), 0.2);
  ASSERT_TRUE(teammate.map);
  ASSERT_EQ(teammate.map->segments.size(), 3U);
  EXPECT_EQ(teammate.map->segments[2].centre, Vec3(7, 0, 1.25));
  EXPECT_EQ(teammate.map->frontiers.at(0).position, Vec3(27.75, -0.25, 0.5));

  EXPECT_THAT(commands, testing::ElementsAre("withdraw_launch", "approve_launch", "land",
                                             "block (-1.5, 1.5, 1.0), radius 0.3 m, height 2.0 m",
                                             "unblock (-1.5, 1.5, 1.0), radius 0.3 m, height 2.0 m", "stop", "resume",
                                             "set_return_position (0.5, 0.0, 1.0)", "plan_to_position (1.0, 0.0, 1.2)",
                                             "explore_to_position (2.0, 0.0, 1.2)", "return_home"));
}

TEST_F(Release01, AUavDeliversWhatItsSavedStateHolds) {
  const SavedState saved = read_saved_state(file("team/uav1/flights/20261221T053411Z/state"));
  EXPECT_TRUE(saved.has_flown);
  EXPECT_LT((saved.position - Vec3(2.757, 0.085, 0.159)).norm(), 0.002);
  NetworkNode red(kRed);
  ASSERT_TRUE(red.restore_memory(kAfterTheFlight, saved.network));

  NetworkNode base(kBaseId);
  for (Time now = kAfterTheFlight; now < kAfterTheFlight + std::chrono::seconds(20);
       now += std::chrono::milliseconds(100)) {
    while (const std::optional<Packet> packet = red.next_packet(now)) base.on_packet(now, *packet);
    while (const std::optional<Packet> packet = base.next_packet(now)) red.on_packet(now, *packet);
  }
  expect_what_red_found(base);
}

}  // namespace
}  // namespace myotis
