#include <gtest/gtest.h>

#include "myotis/base/base_station.h"
#include "myotis/comms/holdings.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"
#include "tests/slam/mock_node.h"

namespace myotis {
namespace {

const Vec3 kFarCorner(50, 45, 1.5);

/// A UAV that was told a heading 2° off flies to the far corner, and tells the base of a find there.
struct SurveyedMission {
  explicit SurveyedMission(const SiteTies& survey) : base(BaseConfig{.site_ties = survey}) {
    network.add(base);
    network.add(radio);
    network.link(0, 1, 0.9);
    network.each_tick = [this] {
      for (const Document& document : radio.take_documents()) uav.slam.receive(document);
      uav.step(network.now);
      for (const Document& document : uav.slam.take_documents())
        radio.publish(document.topic, document.index, document.bytes);
    };
  }

  void fly() {
    // As it would have placed it with no help.
    const Vec3 believed = uav.steps.back().keyframe.T_map_lidar.translation();
    network.run(55);
    Hypothesis find = sample_hypothesis(1, believed);
    const Anchors anchors = uav.track.anchors();
    find.anchor = static_cast<int>(anchors.size()) - 1;
    find.position_in_anchor = anchors.back().T_odom_anchor.inverse() * believed;
    radio.publish(find);
    network.run(25);
  }

  static double error_at(const BaseStation& station) {
    return (station.artifacts().at(0).evidence.position - kFarCorner).norm();
  }

  MockNode uav{1,
               MockFlight{{{0, 0}, {50, 0}, {50, 45}}, 0, level_pose(Vec3::Zero(), radians(2))}.through(ring_mine())};
  BaseStation base;
  NetworkNode radio{1};
  LossyNetwork network;
};

SiteTies scan_of_the_entrance() {
  Random random(1);
  auto scan = std::make_shared<std::vector<Vec3f>>();
  for (int x = 0; x < 30; ++x) {
    const Pose T_world_scanner = level_pose(Vec3(x, 0, 1), 0);
    for (const Vec3f& point : ring_mine().scan(T_world_scanner, random))
      scan->push_back(T_world_scanner.cast<float>() * point);
  }
  return {.scan = scan};
}

TEST(BaseSlam, CannotSeeAnErrorOfHeadingWithoutASurvey) {
  SurveyedMission mission({});
  mission.fly();
  EXPECT_GT(SurveyedMission::error_at(mission.base), 2);
  EXPECT_EQ(mission.base.anchors_of(1).size(), mission.uav.track.anchors().size());
}

TEST(BaseSlam, APriorScanCorrectsTheFindAndTheUav) {
  SurveyedMission mission(scan_of_the_entrance());
  mission.fly();
  EXPECT_LT(SurveyedMission::error_at(mission.base), 0.2);
  EXPECT_LT(mission.uav.corrected_error().norm(), 0.2);
}

TEST(BaseSlam, ASurveyedMarkerCorrectsTheUavUnlessItIsOfAnotherClass) {
  const ArtifactClass kind = sample_hypothesis(1).kind();
  SurveyedMission mission({.markers = {{kind, kFarCorner}}});
  mission.fly();
  EXPECT_LT(mission.uav.corrected_error().norm(), 0.3) << "the marker's own sigma";

  SurveyedMission other(
      {.markers = {{kind == ArtifactClass::kCube ? ArtifactClass::kVent : ArtifactClass::kCube, kFarCorner}}});
  other.fly();
  EXPECT_GT(other.uav.corrected_error().norm(), 2);
}

TEST(BaseSlam, ARestartedBaseHasItsCorrectionsAtOnce) {
  const SiteTies survey = scan_of_the_entrance();
  SurveyedMission mission(survey);
  mission.fly();
  BaseStation restarted(BaseConfig{.site_ties = survey});
  restarted.restore(mission.network.now, mission.base.take_changes(), {}, {}, {});
  EXPECT_LT(SurveyedMission::error_at(restarted), 0.2);
}

}  // namespace
}  // namespace myotis
