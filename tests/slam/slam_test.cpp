#include "myotis/slam/slam.h"

#include <gtest/gtest.h>

#include "tests/slam/mock_node.h"

namespace myotis {
namespace {

const std::vector<Vec2> kRoundTheRing{{0, 0}, {50, 0}, {50, 50}, {0, 50}, {0, 0}, {45, 0}};

TEST(Slam, ClosesALoopAndMovesTheAnchorsWithoutChangingWhereTheOdometryHadThem) {
  MockTeam team;
  const MockNode& node = team.nodes.emplace_back(
      1, MockFlight{.corners = kRoundTheRing, .drift_deg_per_m = 0.012, .turn_sigma_deg = 0.1}.through(ring_mine()));
  team.run_until(80);
  const Anchors before = node.track.anchors();
  EXPECT_TRUE(before.back().T_world_odom().isApprox(Pose::Identity(), 1e-6));

  team.run_until(145);
  EXPECT_GT(node.odometry_error_m(), 1);
  EXPECT_LT(node.corrected_error().norm(), 0.2);
  const Anchor after = node.track.anchors().at(before.size() - 1);
  EXPECT_TRUE(after.T_odom_anchor.isApprox(before.back().T_odom_anchor));
  EXPECT_GT((after.T_world_anchor.translation() - before.back().T_world_anchor.translation()).norm(), 0.3);
}

TEST(Slam, DoesNotCloseOnAnExactCopyOfAPlace) {
  // Two passages with the same niches, 14 m apart.
  MockMine mine;
  mine.dig({0, 0}, {60, 0}, 7);
  mine.dig({0, 14}, {60, 14}, 7);
  mine.dig({60, 0}, {60, 14}, 0);
  MockTeam team;
  const MockNode& node = team.nodes.emplace_back(
      1, MockFlight{.corners = {{0, 0}, {60, 0}, {60, 14}, {0, 14}}, .turn_sigma_deg = 0.2}.through(mine));
  team.run_until(90);
  EXPECT_LT(node.corrected_error().norm(), 0.1);
}

TEST(Slam, CanBeTurnedOff) {
  MockTeam team;
  const MockNode& node = team.nodes.emplace_back(1, MockFlight{{{0, 0}, {50, 0}, {0, 0}}}.through(ring_mine()),
                                                 SlamSettings{.close_loops = false});
  team.run_until(60);
  EXPECT_TRUE(node.track.record().closures.empty());
  EXPECT_GT(node.track.record().submaps, 5U);
}

class TwoUavs : public testing::Test {
 protected:
  TwoUavs() {
    const auto told_wrong_by = [](double heading_deg) { return level_pose(Vec3::Zero(), radians(heading_deg)); };
    team_.nodes.emplace_back(1, MockFlight{{{6, 0}, {50, 0}, {50, 50}}, 0, told_wrong_by(2)}.through(ring_mine()));
    team_.nodes.emplace_back(2, MockFlight{{{3, 0}, {50, 0}, {50, 50}}, 20, told_wrong_by(-2)}.through(ring_mine()));
  }

  MockTeam team_;
};

TEST_F(TwoUavs, AlignOnTheirPadsAndShareTheirErrorsOfHeadingOut) {
  team_.run_until(24);
  const auto heading_deg = [](const MockNode& node) {
    return degrees(heading_of(node.track.anchors().back().T_world_odom().linear()));
  };
  EXPECT_NEAR(heading_deg(team_.nodes[1]), 2, 0.2);
  team_.run_until(90);
  EXPECT_NEAR(heading_deg(team_.nodes[0]), -2, 0.2);
  EXPECT_GT(team_.nodes[0].odometry_error_m(), 2);
  EXPECT_LT((team_.nodes[0].corrected_error() - team_.nodes[1].corrected_error()).norm(), 0.05);
}

TEST_F(TwoUavs, SendGeometryOnlyOnRequestAndNothingTwice) {
  team_.run_until(19);
  EXPECT_EQ(std::ranges::count(team_.sent, Topic::kSubmapGeometry, &Document::topic), 0);
  team_.run_until(90);
  std::set<std::tuple<Topic, NodeId, std::uint32_t>> keys;
  std::size_t bytes = 0;
  for (const Document& document : team_.sent) {
    EXPECT_TRUE(keys.emplace(document.topic, document.owner, document.index).second);
    bytes += document.bytes.size();
  }
  EXPECT_GT(std::ranges::count(team_.sent, Topic::kSubmapGeometry, &Document::topic), 0);
  EXPECT_LT(bytes, 60U * 191) << "for 191 m";
}

TEST_F(TwoUavs, ANodeThatHearsThemInAnotherOrderSolvesTheSameGraph) {
  team_.run_until(90);
  std::ranges::stable_sort(team_.sent, std::greater(), &Document::owner);
  Slam late(kBaseId, {});
  for (const Document& document : team_.sent) late.receive(document);
  late.catch_up();
  const TeamGraph& early = team_.nodes[0].slam.graph();
  ASSERT_EQ(late.graph().entries().size(), early.entries().size());
  for (const TeamGraph::Entry& entry : early.entries()) {
    const Pose& other = late.graph().pose_of(*late.graph().find(entry.id));
    EXPECT_LT((other.translation() - early.pose_of(entry).translation()).norm(), 0.02);
  }
}

TEST_F(TwoUavs, DamagedDocumentsDoNoHarm) {
  team_.run_until(40);
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    Slam slam(kBaseId, {});
    for (Document document : team_.sent) {
      if (random.chance(0.3)) document.bytes[random.index(document.bytes.size())] ^= 1U << random.index(8);
      slam.receive(document);
    }
    slam.catch_up();
    for (const TeamGraph::Entry& entry : slam.graph().entries()) {
      ASSERT_TRUE(slam.graph().pose_of(entry).matrix().allFinite());
    }
  }
}

TEST(Slam, ARestartedUavBeginsANewTrack) {
  Slam base(kBaseId, {});
  for (const double start_s : {0, 100}) {
    MockTeam team;
    team.nodes.emplace_back(1, MockFlight{{{start_s / 5, 0}, {50, 0}}, start_s}.through(ring_mine()));
    team.run_until(start_s + 30);
    for (const Document& document : team.sent) base.receive(document);
  }
  const auto start_x = [&](double by_s) {
    return base.graph().pose_of(*base.graph().find({base.graph().latest_track_of(1, time_at(by_s)).value()}))(0, 3);
  };
  EXPECT_NEAR(start_x(50), 0, 0.01);
  EXPECT_NEAR(start_x(150), 20, 0.01);
}

/// Whether a second recording, which believes that it began far off and turned, is joined to one of ring_mine().
bool is_merged(const MockMine& mine, Vec3& error) {
  MockNode first(1, MockFlight{{{0, 0}, {50, 0}, {50, 50}}}.through(ring_mine()));
  for (Time now; now < time_at(60); now += std::chrono::milliseconds(100)) first.step(now);
  OwnTrack second(first.slam, 2, {}, false);
  const auto steps = MockFlight{{{50, 40}, {50, 0}, {5, 0}}, 0, level_pose({-300, 80, 9}, 2.2)}.through(mine);
  for (const MockFlight::Step& step : steps) {
    second.add_to_path({step.keyframe.time, step.keyframe.T_map_lidar});
    second.add(step.keyframe);
    first.slam.catch_up();
  }
  error = second.record().corrected.back().T_world_body.translation() - steps.back().T_world_lidar.translation();
  return first.slam.graph().is_tied_to_world(second.id());
}

TEST(Slam, JoinsARecordingWithNoKnownStartOnlyIfItOverlaps) {
  Vec3 error;
  EXPECT_TRUE(is_merged(ring_mine(), error));
  EXPECT_LT(error.norm(), 0.05);
  EXPECT_FALSE(is_merged(ring_mine(2), error));
}

}  // namespace
}  // namespace myotis
