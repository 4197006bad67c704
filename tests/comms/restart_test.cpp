#include <gtest/gtest.h>

#include "myotis/comms/holdings.h"
#include "tests/comms/eavesdropper.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

/// The base, a UAV, and between them a relay that remembers all that was said before a restart.
class NodeRestart : public testing::Test {
 protected:
  NodeRestart() {
    team_.link(0, 2, 0.8);
    team_.link(2, 1, 0.8);
    team_.each_packet = std::ref(air_);
    team_.each_tick = [this] {
      for (const Command& command : uav_.take_commands()) {
        obeyed_.push_back(command.kind);
        uav_.acknowledge(command, {});
      }
      if (auto memory = uav_.take_memory()) saved_ = *memory;
    };
  }

  void restart_uav() {
    uav_ = NetworkNode(1);
    ASSERT_TRUE(uav_.restore_memory(team_.now, saved_));
  }

  Eavesdropper air_;
  RadioTeam team_{3};
  NetworkNode& base_ = team_.nodes[0];
  NetworkNode& uav_ = team_.nodes[1];
  std::vector<std::uint8_t> saved_;
  std::vector<CommandKind> obeyed_;
};

TEST_F(NodeRestart, AUavDeliversWhatItFoundOutOfTouchBeforeItsRestartAndWhatItFindsAfter) {
  team_.link(2, 1, 0);
  Hypothesis before = sample_hypothesis(0, {10, 0, 0});
  before.picture = std::make_shared<const WireBytes>(500, 7);
  uav_.publish(before);
  team_.run(1);
  restart_uav();
  uav_.publish(sample_hypothesis(0, {50, 0, 0}));

  team_.link(2, 1, 0.8);
  team_.run(60);
  EXPECT_EQ(air_.receipt_for(1), 2U);
  ASSERT_EQ(base_.team_hypotheses().size(), 2U);
  const auto x_of = [](const SharedHypothesis& shared) { return shared.hypothesis.position.x(); };
  const Hypothesis first = std::ranges::min(base_.team_hypotheses(), {}, x_of).hypothesis;
  EXPECT_NEAR(first.position.x(), 10, 0.1);
  ASSERT_TRUE(first.picture);
  EXPECT_EQ(*first.picture, *before.picture);
}

TEST_F(NodeRestart, TheTeamTakesAUavsFirstStatusAndMapForNewerThanAllBefore) {
  for (int life = 1; life <= 3; ++life) {
    uav_.publish(UavStatus{.time = team_.now, .battery_s = 100.0 * life});
    uav_.publish(sample_map(10 * life));
    team_.run(20);
    EXPECT_EQ(base_.teammates().at(1).status->battery_s, 100 * life);
    EXPECT_EQ(std::ssize(base_.teammates().at(1).map->segments), 10 * life);
    for (int i = 0; i < 30; ++i) {
      uav_.publish(UavStatus{.time = team_.now});
      uav_.publish(sample_map(3));
      team_.run(0.5);
    }
    restart_uav();
  }
}

TEST_F(NodeRestart, AUavObeysEachCommandOnce) {
  base_.send_command(1, {CommandKind::kApproveLaunch});
  team_.run(10);
  base_.send_command(1, {CommandKind::kStop});
  restart_uav();
  team_.run(20);
  EXPECT_EQ(obeyed_, (std::vector{CommandKind::kApproveLaunch, CommandKind::kStop}));
  EXPECT_TRUE(base_.acknowledgement(1, 1));
}

TEST_F(NodeRestart, TheBaseGoesOnWithItsCommandsAndReceipts) {
  uav_.publish(sample_hypothesis(1));
  uav_.publish(sample_map(20));
  base_.send_command(1, {CommandKind::kStop});
  team_.run(20);
  const Holdings held = base_.take_changes();
  EXPECT_TRUE(base_.take_changes().records.empty());

  base_ = NetworkNode(kBaseId);
  base_.restore(held);
  EXPECT_EQ(base_.team_hypotheses().size(), 1U);
  EXPECT_EQ(base_.teammates().at(1).map->segments.size(), 20U);
  EXPECT_EQ(base_.send_command(1, {CommandKind::kLand}), 1);
  uav_.publish(sample_hypothesis(2));
  team_.run(20);
  EXPECT_EQ(air_.receipt_for(1), 2U);
  EXPECT_EQ(obeyed_, (std::vector{CommandKind::kStop, CommandKind::kLand}));
}

TEST_F(NodeRestart, AMemoryThatIsCutShortNewerOrAnothersIsRefused) {
  uav_.publish(sample_hypothesis(1));
  WireBytes memory = uav_.take_memory().value();
  EXPECT_FALSE(uav_.take_memory());
  EXPECT_FALSE(NetworkNode(2).restore_memory(Time(), memory));
  EXPECT_FALSE(NetworkNode(1).restore_memory(Time(), std::span(memory).first(memory.size() - 1)));
  ++memory[0];
  EXPECT_FALSE(NetworkNode(1).restore_memory(Time(), memory));
}

TEST(KnownLinks, TheBaseLearnsAUavsWholeRouteAndForgetsItInSilence) {
  RadioTeam team(5);
  team.link_chain(1);
  Interval each_second(std::chrono::seconds(1));
  team.each_tick = [&] {
    if (each_second.due(team.now)) team.nodes[4].publish(UavStatus{.time = team.now});
  };
  team.run(30);
  const std::vector<KnownLink> links = team.nodes[0].links(team.now);
  ASSERT_EQ(links.size(), 4U);
  for (int i = 0; i < 4; ++i) {
    EXPECT_TRUE(links[i].from == i && links[i].to == i + 1);
    EXPECT_EQ(links[i].quality.has_value(), i == 0);
  }

  team.link(0, 1, 0);
  team.run(10);
  EXPECT_TRUE(team.nodes[0].links(team.now).empty());
  EXPECT_NEAR(seconds(team.nodes[0].last_heard().at(4)), 29, 3);
}

}  // namespace
}  // namespace myotis
