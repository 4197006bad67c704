#include <gtest/gtest.h>

#include "myotis/comms/message_layouts.h"
#include "myotis/comms/relay.h"
#include "tests/comms/eavesdropper.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

void publish_artifacts(NetworkNode& node, HypothesisId count) {
  for (HypothesisId id = 1; id <= count; ++id) node.publish(sample_hypothesis(7 * id));
}

std::uint32_t map_version_at(const NetworkNode& node, NodeId uav) {
  const auto found = node.teammates().find(uav);
  return found == node.teammates().end() ? 0 : found->second.map_version;
}

/// UAVs 1 to `uavs` publish a status every second, a map every ten, and a beacon every so many ticks.
void keep_busy(RadioTeam& team, int uavs, int map_segments, int ticks_per_beacon) {
  team.each_tick = [&team, uavs, ticks_per_beacon, map = sample_map(map_segments), tick = 0]() mutable {
    for (int id = 1; id <= uavs; ++id) {
      if ((tick + id) % ticks_per_beacon == 0) team.nodes[id].set_beacon(sample_beacon(team.now));
      if (tick % 10 == 0)
        team.nodes[id].publish(UavStatus{.time = team.now, .position = {120, -340, 5}, .goal = Vec3(100, -300, 0)});
      if (tick % 100 == 0) team.nodes[id].publish(map);
    }
    ++tick;
  };
}

/// Notes a figure in the test's XML or JSON output.
double noted(const char* name, double figure) {
  testing::Test::RecordProperty(name, std::to_string(figure));
  return figure;
}

TEST(Delivery, EverythingCrossesAChainOfLossyHops) {
  RadioTeam team(9);
  team.link_chain(0.6);
  team.run(5);
  NetworkNode& uav = team.nodes[8];
  const NetworkNode& base = team.nodes[0];
  Eavesdropper air;
  team.each_packet = std::ref(air);
  publish_artifacts(uav, 5);
  uav.publish(UavStatus{.battery_s = 321});
  uav.publish(sample_map(120));

  EXPECT_LT(noted("artifacts_s", team.run_until(60, [&] { return base.team_hypotheses().size() == 5; })), 15);
  EXPECT_LT(team.run_until(60, [&] { return air.receipt_for(8) == 5; }), 10);
  ASSERT_LT(team.run_until(90, [&] { return map_version_at(base, 8) == 1; }), 60);
  EXPECT_EQ(to_wire(*base.teammates().at(8).map), to_wire(sample_map(120)));
  EXPECT_EQ(base.teammates().at(8).status.value().battery_s, 321);
  EXPECT_TRUE(uav.team_hypotheses().empty());
  EXPECT_TRUE(uav.teammates().empty());
}

TEST(Delivery, ACarrierBringsHomeWhatALostUavFound) {
  RadioTeam team(3);
  publish_artifacts(team.nodes[2], 20);
  team.link(1, 2, 0.5);
  team.run(8);
  team.link(1, 2, 0);
  team.run(300);
  EXPECT_TRUE(team.nodes[0].team_hypotheses().empty());
  team.link(0, 1, 0.5);
  team.run(8);
  ASSERT_EQ(team.nodes[0].team_hypotheses().size(), 20U);
  EXPECT_EQ(team.nodes[0].team_hypotheses()[0].uav, 2);
}

TEST(Delivery, AUavLearnsWhichOfItsArtifactsTheBaseHas) {
  RadioTeam team(3);
  NetworkNode& uav = team.nodes[2];
  uav.publish(sample_hypothesis(1));
  team.link(1, 2, 1);
  team.run(5);
  EXPECT_FALSE(uav.base_has(1)) << "a teammate is not the base";
  team.link(1, 2, 0);
  team.link(0, 1, 1);
  uav.publish(sample_hypothesis(2));
  team.run(5);
  team.link(0, 1, 0);
  team.link(1, 2, 1);
  team.run(5);
  EXPECT_FALSE(uav.base_has(2));
  team.link(0, 1, 1);
  team.run(5);
  EXPECT_TRUE(uav.base_has(1) && uav.base_has(2));
}

TEST(Delivery, UpdatesReplaceAHypothesisAndSlightOnesAreNotSent) {
  RadioTeam team(2);
  team.link_all(0.8);
  Eavesdropper air;
  team.each_packet = std::ref(air);
  Hypothesis hypothesis = sample_hypothesis(4);
  team.nodes[1].publish(hypothesis);
  team.run(5);
  ++hypothesis.detections;
  team.nodes[1].publish(hypothesis);
  team.run(5);
  EXPECT_EQ(air.receipt_for(1), 1U);

  const auto version = team.nodes[0].team_hypotheses_version();
  team.nodes[1].publish(sample_hypothesis(4, hypothesis.position, ArtifactClass::kRope));
  team.run(5);
  EXPECT_EQ(air.receipt_for(1), 2U);
  EXPECT_GT(team.nodes[0].team_hypotheses_version(), version);
  ASSERT_EQ(team.nodes[0].team_hypotheses().size(), 1U);
  EXPECT_EQ(team.nodes[0].team_hypotheses()[0].hypothesis.kind(), ArtifactClass::kRope);
}

TEST(Delivery, HundredsOfArtifactsArriveAndThenOnlyHeartbeatsRemain) {
  RadioTeam team(4);
  team.link_chain(0.5);
  Eavesdropper air;
  team.each_packet = std::ref(air);
  for (int id = 1; id <= 3; ++id) publish_artifacts(team.nodes[id], 200);
  team.run(60);
  for (NodeId uav = 1; uav <= 3; ++uav) EXPECT_EQ(air.receipt_for(uav), 200U);
  EXPECT_EQ(team.nodes[0].team_hypotheses().size(), 600U);
  team.bytes_sent = 0;
  team.run(10);
  EXPECT_LT(noted("idle_bytes_per_node_s", team.bytes_sent / 40.0), 55);
}

TEST(Delivery, CommandsArriveOnceAndInOrderThroughARelay) {
  LossyNetwork network;
  NetworkNode base(kBaseId);
  NetworkNode uav(1);
  Relay relay(2);
  network.add(base);
  network.add(uav);
  network.add(relay);
  network.link(0, 2, 0.4);
  network.link(2, 1, 0.4);

  int sent = 0;
  int taken = 0;
  network.each_tick = [&] {
    if (sent < 100) base.send_command(1, {CommandKind::kPlanToPosition, Vec3(sent++, 0, 0)});
    for (const Command& command : uav.take_commands()) {
      EXPECT_NEAR(command.position.x(), taken++, 1e-9);
      uav.acknowledge(command, {command.sequence % 2 == 0, "why"});
    }
    EXPECT_TRUE(base.take_commands().empty());
  };
  network.run(60);
  EXPECT_EQ(taken, 100);
  for (std::uint16_t i = 0; i < 100; ++i) EXPECT_EQ(base.acknowledgement(1, i).value().accepted, i % 2 == 0);
}

TEST(Delivery, ABeaconTravelsOneHopAndALateOneDoesNotReplaceIt) {
  RadioTeam team(3);
  team.link_chain(1);
  team.nodes[2].set_beacon(sample_beacon(time_at(2)));
  team.run(3);
  team.nodes[2].set_beacon(sample_beacon(time_at(1)));
  team.run(3);
  EXPECT_EQ(team.nodes[1].beacons().at(2).time, time_at(2));
  EXPECT_TRUE(team.nodes[0].beacons().empty());
}

TEST(Delivery, NewerVersionsDoNotStarveAPoorLinkOfALargeMap) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    RadioTeam team(3, seed);
    team.link(1, 2, 1);
    team.link(0, 1, 0.15);
    team.link(0, 2, 0.15);
    keep_busy(team, 1, 2000, 10);
    EXPECT_LT(team.run_until(400, [&] { return map_version_at(team.nodes[0], 1) > 0; }), 400) << "seed " << seed;
    EXPECT_GE(map_version_at(team.nodes[2], 1), seconds(team.now) / 10 - 1);
  }
}

TEST(Delivery, ADownloadMovesOnWhenItsSourceHasGone) {
  RadioTeam team(3);
  team.link(1, 2, 1);
  team.link(0, 1, 0.3);
  team.nodes[1].publish(sample_map(2000));
  team.run(6);
  team.link(0, 1, 0);
  team.nodes[1].publish(sample_map(2001));
  team.run(10);
  ASSERT_EQ(map_version_at(team.nodes[0], 1), 0U);
  team.link(0, 2, 0.9);
  EXPECT_LT(team.run_until(30, [&] { return map_version_at(team.nodes[0], 1) == 2; }), 15);
}

TEST(Delivery, FiveUavsKeepEachOthersLargeMapsFresh) {
  RadioTeam team(6);
  team.link_all(0.9);
  keep_busy(team, 5, 2000, 2);
  team.run(299);
  noted("bytes_per_s", team.bytes_sent / 299.0);
  for (NodeId uav = 1; uav <= 5; ++uav) {
    const NetworkNode& teammate = team.nodes[uav - 1];
    EXPECT_EQ(map_version_at(teammate, uav), 30U);
    EXPECT_LT(seconds(team.now - teammate.teammates().at(uav).status.value().time), 3);
  }
}

/// Three busy UAVs, that have been out of the base's range, come into it at 10 kbit/s with 30% loss.
void return_on_narrow_channel(RadioTeam& team, int ticks_per_beacon) {
  team.bits_per_s = 10'000;
  for (const auto& [a, b] : {std::pair(1, 2), {1, 3}, {2, 3}}) team.link(a, b, 0.7);
  keep_busy(team, 3, 120, ticks_per_beacon);
  team.run(30);
  for (int id = 1; id <= 3; ++id) publish_artifacts(team.nodes[id], 7);
  team.link_all(0.7);
}

TEST(NarrowChannel, ArtifactsGetThroughInSeconds) {
  for (const int ticks_per_beacon : {10, 2}) {
    std::vector<double> times_s;
    for (std::uint64_t seed = 1; seed <= 21; ++seed) {
      RadioTeam team(4, seed);
      return_on_narrow_channel(team, ticks_per_beacon);
      times_s.push_back(team.run_until(60, [&] { return team.nodes[0].team_hypotheses().size() == 21; }));
    }
    std::ranges::sort(times_s);
    noted(ticks_per_beacon == 2 ? "median_5hz_s" : "median_1hz_s", times_s[10]);
    EXPECT_LT(noted(ticks_per_beacon == 2 ? "worst_5hz_s" : "worst_1hz_s", times_s.back()), 12);
  }
}

TEST(NarrowChannel, ASurvivorOvertakesWhatWasFoundBeforeItAtEveryHop) {
  RadioTeam team(3);
  team.bits_per_s = 10'000;
  publish_artifacts(team.nodes[2], 150);
  team.nodes[2].publish(sample_hypothesis(1, {1, 2, 3}, ArtifactClass::kSurvivor));
  team.link(1, 2, 1);
  team.run(30);
  team.link(0, 1, 1);
  ASSERT_LT(team.run_until(10, [&] { return !team.nodes[0].team_hypotheses().empty(); }), 3);
  EXPECT_EQ(team.nodes[0].team_hypotheses()[0].hypothesis.kind(), ArtifactClass::kSurvivor);
}

TEST(NarrowChannel, AKilometreOfMapFromEachUavArrivesWithinMinutes) {
  std::vector<double> times_s;
  for (std::uint64_t seed = 1; seed <= 11; ++seed) {
    RadioTeam team(4, seed);
    return_on_narrow_channel(team, 10);
    times_s.push_back(team.run_until(300, [&] {
      return std::ranges::all_of(std::array{1, 2, 3}, [&](int uav) { return map_version_at(team.nodes[0], uav) > 0; });
    }));
  }
  std::ranges::sort(times_s);
  noted("median_maps_s", times_s[5]);
  EXPECT_LT(noted("worst_maps_s", times_s.back()), 240);
}

TEST(NarrowChannel, MapsTrickleThroughWhileBeaconsAndRoutesStayFresh) {
  RadioTeam team(4);
  return_on_narrow_channel(team, 10);
  Eavesdropper air;
  team.each_packet = std::ref(air);
  team.run(15);
  int in_touch = 0;
  double beacon_age_s = 0;
  for (int i = 0; i < 1000; ++i) {
    team.run(0.1);
    in_touch += air.in_touch_with_base(1) ? 1 : 0;
    beacon_age_s += seconds(team.now - team.nodes[1].beacons().at(2).time) / 1000;
  }
  EXPECT_GT(noted("in_touch", in_touch), 950);
  EXPECT_LT(noted("beacon_age_s", beacon_age_s), 1.5);
  for (NodeId uav = 1; uav <= 3; ++uav) {
    EXPECT_GT(map_version_at(team.nodes[0], uav), 0U);
    EXPECT_LT(seconds(team.now - team.nodes[0].teammates().at(uav).status.value().time), 20);
  }
}

}  // namespace
}  // namespace myotis
