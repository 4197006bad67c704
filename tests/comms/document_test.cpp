#include <gtest/gtest.h>

#include "myotis/comms/holdings.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

WireBytes random_bytes(std::size_t count, std::uint64_t seed = 1) {
  WireBytes bytes(count);
  for (Random random(seed, count); std::uint8_t & byte : bytes) byte = random.bits();
  return bytes;
}

double seconds_until_held(RadioTeam& team, NodeId node, Topic topic, std::size_t count) {
  return team.run_until(600, [&] { return team.nodes[node].documents(topic).size() == count; });
}

TEST(Documents, AllNodesEndWithTheNewestOfEachAndTakeNoVersionTwice) {
  using Key = std::tuple<Topic, NodeId, std::uint32_t>;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    RadioTeam team(4, seed);
    team.link_chain(0.6);
    Random random(seed);
    std::map<Key, WireBytes> published;
    std::array<std::map<Key, Document>, 4> taken;
    team.each_tick = [&] {
      for (NodeId node = 0; node < 4; ++node) {
        for (Document& document : team.nodes[node].take_documents()) {
          Document& held = taken[node][{document.topic, document.owner, document.index}];
          EXPECT_GT(document.version, held.version);
          held = std::move(document);
        }
      }
    };
    for (int step = 0; step < 200; ++step) {
      const Key key(static_cast<Topic>(random.index(3)), random.index(4), random.index(8));
      const auto& [topic, owner, index] = key;
      team.nodes[owner].publish(topic, index, published[key] = random_bytes(random.index(1500), step));
      team.link(1, 2, step / 40 % 2 == 0 ? 0.6 : 0);
      team.run(0.2);
    }
    team.run(60);
    for (const auto& [key, bytes] : published) {
      for (NodeId node = 0; node < 4; ++node) {
        ASSERT_EQ(taken[node].contains(key), node != std::get<NodeId>(key)) << "seed " << seed;
        ASSERT_TRUE(!taken[node].contains(key) || taken[node][key].bytes == bytes);
      }
    }
    team.bytes_sent = 0;
    team.run(10);
    EXPECT_LT(team.bytes_sent / 40, 65U) << "only heartbeats remain";
  }
}

TEST(Documents, ASubmapCrossesAGoodLinkInAboutASecond) {
  RadioTeam team(3);
  team.link_all(1);
  team.run(3);
  for (std::uint32_t index = 0; index < 2; ++index) {
    team.nodes[1].publish(Topic::kSubmapGeometry, index, random_bytes(3000));
    const double time_s = seconds_until_held(team, 2, Topic::kSubmapGeometry, index + 1);
    RecordProperty(index == 0 ? "first_s" : "second_s", std::to_string(time_s));
    EXPECT_LT(time_s, 1.5);
  }
}

TEST(Documents, OneMoreCostsNoMoreForThousandsHeldAndTheSameBytesCostNothing) {
  RadioTeam team(2);
  for (std::uint32_t index = 0; index < 3000; ++index) team.nodes[1].publish(Topic::kPoseGraph, index, WireBytes(200));
  team.link_all(1);
  ASSERT_LT(seconds_until_held(team, 0, Topic::kPoseGraph, 3000), 200);
  RecordProperty("bytes_for_600_kB", static_cast<int>(team.bytes_sent));
  EXPECT_LT(team.bytes_sent, 3000 * 200 * 5 / 4);
  const auto bytes_in_ten_seconds = [&] {
    team.bytes_sent = 0;
    team.run(10);
    return team.bytes_sent;
  };
  bytes_in_ten_seconds();
  const std::size_t idle = bytes_in_ten_seconds();
  team.nodes[1].publish(Topic::kPoseGraph, 7, WireBytes(200));
  EXPECT_EQ(bytes_in_ten_seconds(), idle);
  team.nodes[1].publish(Topic::kPoseGraph, 7, WireBytes(200, 1));
  EXPECT_LT(bytes_in_ten_seconds(), idle + 300);
  EXPECT_EQ(team.nodes[0].documents(Topic::kPoseGraph).back()->bytes, WireBytes(200, 1));
}

TEST(Documents, OnANarrowChannelTheGraphOvertakesAMapAndGeometryWaitsForIt) {
  RadioTeam team(2);
  team.bits_per_s = 10'000;
  team.nodes[1].publish(Topic::kSubmapGeometry, 0, random_bytes(8000));
  team.nodes[1].publish(sample_map(600));
  team.nodes[1].publish(Topic::kPoseGraph, 0, random_bytes(8000));
  team.link_all(1);
  ASSERT_LT(seconds_until_held(team, 0, Topic::kPoseGraph, 1), 100);
  EXPECT_FALSE(team.nodes[0].teammates().contains(1));
  ASSERT_LT(team.run_until(100, [&] { return team.nodes[0].teammates().contains(1); }), 100);
  EXPECT_TRUE(team.nodes[0].documents(Topic::kSubmapGeometry).empty());
  EXPECT_LT(seconds_until_held(team, 0, Topic::kSubmapGeometry, 1), 100);
}

TEST(Documents, ABacklogOfThemHardlyDelaysArtifactsOnANarrowChannel) {
  constexpr HypothesisId kArtifacts = 100;
  const auto mean_delay_s = [](std::uint32_t documents) {
    RadioTeam team(3);
    team.bits_per_s = 10'000;
    team.link_all(0.9);
    for (std::uint32_t index = 0; index < documents; ++index) {
      for (const int uav : {1, 2}) team.nodes[uav].publish(Topic::kFineWalls, index, WireBytes(2000));
    }
    double sum_s = 0;
    for (HypothesisId id = 1; id <= kArtifacts; ++id) {
      team.run(4.3);
      team.nodes[1].publish(sample_hypothesis(id));
      sum_s += team.run_until(30, [&] { return team.nodes[0].team_hypotheses().size() == id; });
    }
    return sum_s / kArtifacts;
  };
  const double added_s = mean_delay_s(200) - mean_delay_s(0);
  RecordProperty("added_s", std::to_string(added_s));
  EXPECT_LT(added_s, 0.2);
}

TEST(Documents, OutliveRestartsOfTheBaseAndOfTheirOwner) {
  RadioTeam team(2);
  team.link_all(0.9);
  NetworkNode& base = team.nodes[0];
  NetworkNode& uav = team.nodes[1];
  for (std::uint8_t index = 0; index < 3; ++index) uav.publish(Topic::kPoseGraph, index, {index});
  base.publish(Topic::kPoseGraph, 0, {1});
  team.run(5);
  ASSERT_EQ(base.take_documents().size(), 3U);
  const Holdings held = base.take_changes();
  EXPECT_TRUE(base.take_changes().empty());

  base = NetworkNode(kBaseId);
  base.restore(held);
  EXPECT_EQ(base.take_documents().size(), 3U);
  EXPECT_TRUE(base.take_changes().empty());
  base.publish(Topic::kPoseGraph, 0, {2});
  team.run(5);
  EXPECT_EQ(uav.take_documents().at(0).bytes, WireBytes{2});

  uav = NetworkNode(1);
  ASSERT_TRUE(uav.restore_memory(team.now, {}));
  uav.publish(Topic::kPoseGraph, 0, {9});
  team.run(5);
  EXPECT_EQ(base.take_documents().at(0).bytes, WireBytes{9});
  EXPECT_EQ(uav.take_documents().at(0).bytes, WireBytes{2});
}

TEST(Documents, TheLargestAndAnEmptyOneArriveAndALargerOneIsRefused) {
  RadioTeam team(2);
  team.link_all(0.7);
  EXPECT_THROW(team.nodes[1].publish(Topic::kPhoto, 0, WireBytes(kMaxDocumentBytes + 1)), std::length_error);
  team.nodes[1].publish(Topic::kPhoto, 0, random_bytes(kMaxDocumentBytes));
  team.nodes[1].publish(Topic::kPhoto, 1, {});
  ASSERT_LT(seconds_until_held(team, 0, Topic::kPhoto, 2), 30);
  EXPECT_EQ(team.nodes[0].take_documents().at(0).bytes, random_bytes(kMaxDocumentBytes));
}

TEST(NewerTeammate, ItsUnknownRecordIsSkippedAndTheDigestsStillMeet) {
  RadioTeam team(3);
  team.link_chain(1);
  const RadioRecord unknown{{static_cast<RecordKind>(99), 2, 5}, 3, {1, 2, 3}};
  team.nodes[2].restore({.records = {unknown}});
  team.nodes[2].publish(sample_hypothesis(1));
  team.run(10);
  EXPECT_EQ(team.nodes[0].team_hypotheses().size(), 1U);
  EXPECT_EQ(team.nodes[0].take_changes().records.size(), 1U);

  std::set<std::uint32_t> digests;
  team.each_packet = [&](const Packet& packet) {
    const RadioFrame frame = decode_frame(packet).value();
    EXPECT_TRUE(frame.records.empty() && !frame.urgent_inventory);
    digests.insert(frame.heartbeat.value().urgent_digest);
  };
  team.run(5);
  EXPECT_EQ(digests.size(), 1U);
}

TEST(NewerTeammate, ItsUnknownCommandIsRefusedAndHoldsUpNoOther) {
  RadioTeam team(2);
  team.link_all(1);
  team.nodes[0].restore({.records = {{{RecordKind::kCommand, 1, 0}, 1, {99}}}});
  team.nodes[0].send_command(1, {CommandKind::kLand});
  team.run(3);
  const std::vector<Command> commands = team.nodes[1].take_commands();
  ASSERT_EQ(commands.size(), 1U);
  EXPECT_EQ(commands[0].kind, CommandKind::kLand);
  team.run(3);
  EXPECT_FALSE(team.nodes[0].acknowledgement(1, 0).value().accepted);
}

}  // namespace
}  // namespace myotis
