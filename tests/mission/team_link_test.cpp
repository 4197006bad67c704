#include "myotis/mission/team_link.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

constexpr Duration kStep = std::chrono::milliseconds(100);

struct Member {
  explicit Member(NodeId id) : link(UavConfig{.id = id}, anchoring) {}

  void turn_to(const Pose& T_world_odom) { anchoring.update({{.T_world_anchor = T_world_odom}}); }

  Anchoring anchoring;
  TeamLink link;
  UavStatus status{.state = MissionState::kExploring, .time_home_s = 100};
};

struct Team {
  /// With a perfect link between all of `nodes`.
  void talk(double span_s, const std::vector<NetworkNode*>& nodes) {
    for (const Time end = now + duration_of(span_s); now < end; now += kStep) {
      for (Member* member : {&one, &two}) {
        const Beacon beacon{.time = now, .position = member->status.position, .airborne = true};
        member->link.announce(now, {member->status, true, beacon, [] { return std::vector{Vec3(20, 0, 1)}; }});
        member->link.news(now);
        member->status.time_home_s -= seconds(kStep);
      }
      for (NetworkNode* sender : nodes) {
        const std::optional<Packet> packet = sender->next_packet(now);
        for (NetworkNode* hearer : nodes) {
          if (packet && hearer != sender) hearer->on_packet(now, *packet);
        }
      }
    }
  }
  void talk_all(double span_s) { talk(span_s, {&one.link.node(), &two.link.node(), &base}); }

  Time now;
  Member one{1};
  Member two{2};
  NetworkNode base{kBaseId};
};

Hypothesis confirmed(ArtifactClass kind, const Vec3& position) {
  Hypothesis hypothesis{.id = 1, .position = position, .detections = 4};
  hypothesis.classes[static_cast<std::size_t>(kind)] = 1;
  return hypothesis;
}

TEST(TeamLink, TheRadioCarriesTheWorldFrameAndEachHearsItsOwn) {
  Team team;
  const Pose T_world_one = level_pose({1, 0, 0}, radians(3));
  const Pose T_world_two = level_pose({0, 2, 0.5}, radians(-3));
  team.one.turn_to(T_world_one);
  team.two.turn_to(T_world_two);
  const Vec3 place(60, 0, 1);
  team.one.status.position = place;
  team.one.status.goal = place;
  team.one.link.share(confirmed(ArtifactClass::kDrill, place));
  team.one.link.share(LtvMap{.segments = {{place, {4, 2, 2}}}});
  team.talk_all(8);

  constexpr double kRoundingM = 0.25;
  EXPECT_LT((team.base.teammates().at(1).status->position - T_world_one * place).norm(), kRoundingM);
  const Pose T_two_one = T_world_two.inverse() * T_world_one;
  const Beacon beacon = team.two.link.beacons().at(1);
  EXPECT_LT((beacon.path.at(0) - T_two_one * Vec3(20, 0, 1)).norm(), kRoundingM);
  const TeamNews news = team.two.link.news(team.now);
  ASSERT_EQ(news.hypotheses.size(), 1);
  for (const Vec3& heard : {beacon.position, news.hypotheses[0].hypothesis.position, news.reports.at(0).goal.value(),
                            news.reports.at(0).map->segments.at(0).centre}) {
    EXPECT_LT((heard - T_two_one * place).norm(), kRoundingM);
  }
  EXPECT_NEAR(news.reports[0].map->segments[0].yaw, radians(6), 0.03);

  team.two.turn_to(T_world_one);
  EXPECT_LT((team.two.link.news(team.now).reports[0].map->segments[0].centre - place).norm(), kRoundingM);
}

TEST(TeamLink, AHypothesisIsPlacedByItsOwnAnchor) {
  Team team;
  Hypothesis hypothesis = confirmed(ArtifactClass::kDrill, {12, 0, 0});
  const Anchor first{time_at(0), level_pose({10, 0, 0}, 0), level_pose({10, 1, 0}, 0)};
  team.one.anchoring.update({first, {time_at(9), level_pose({90, 0, 0}, 0), level_pose({90, 4, 0}, 0)}})
      .apply(hypothesis.position, hypothesis.anchor);
  team.one.link.share(hypothesis);
  team.talk_all(3);
  const Hypothesis& heard = team.base.team_hypotheses().at(0).hypothesis;
  EXPECT_LT((heard.position - Vec3(12, 1, 0)).norm(), 0.1);
  EXPECT_LT((heard.position_in_anchor.value() - Vec3(2, 0, 0)).norm(), 0.1);
}

TEST(TeamLink, KnowsWhetherASurvivorIsUntoldAndWhoWillTell) {
  Team team;
  const auto told_by = [&] { return team.one.link.news(team.now).survivor_told_by; };
  team.two.status = {.state = MissionState::kReturning, .time_home_s = 40};
  team.talk_all(2);
  team.one.link.share(confirmed(ArtifactClass::kSurvivor, {60, 0, 0}));
  team.talk(3, {});
  EXPECT_FALSE(told_by()) << "a receipt may still come";
  team.talk(3, {});
  EXPECT_EQ(told_by(), Time::max()) << "the teammate on its way home has not heard of it";

  team.talk(4, {&team.one.link.node(), &team.two.link.node()});
  EXPECT_NEAR(seconds(told_by().value()), 40, 1);
  team.two.status.state = MissionState::kExploring;
  team.talk(2, {&team.one.link.node(), &team.two.link.node()});
  EXPECT_EQ(told_by(), Time::max());

  team.talk_all(4);
  EXPECT_FALSE(told_by());
  team.two.link.share(confirmed(ArtifactClass::kDrill, {60, 0, 0}));
  team.talk(7, {});
  EXPECT_FALSE(team.two.link.news(team.now).survivor_told_by);
}

}  // namespace
}  // namespace myotis
