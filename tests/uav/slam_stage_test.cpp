#include "myotis/uav/slam_stage.h"

#include <gtest/gtest.h>

#include "myotis/uav/slam_courier.h"
#include "tests/comms/lossy_network.h"
#include "tests/slam/mock_mine.h"

namespace myotis {
namespace {

/// The SLAM stage and the radio of a UAV that flies 25 m.
struct SlamOnTheRadio {
  SlamOnTheRadio(NodeId id, double start_s) : stage({.id = id}, mail), radio(id), switched_on(time_at(start_s)) {
    for (const MockFlight::Step& step :
         MockFlight{{{9.0 - 3 * id, 0}, {34.0 - 3 * id, 0}}, start_s}.through(ring_mine())) {
      down = step.keyframe.time;
      mail.odometry_steps.post(down, {{down, step.keyframe.T_map_lidar}, step.keyframe});
    }
  }

  void step(Time now) {
    courier.exchange(now, radio, now > down);
    if (now >= switched_on) stage.step(now);
  }

  Mailboxes mail;
  SlamStage stage;
  SlamCourier courier{mail};
  NetworkNode radio;
  Time switched_on;
  Time down;
};

TEST(SlamStage, ALandedUavServesOneThatWasSwitchedOnLate) {
  SlamOnTheRadio first(1, 0);
  SlamOnTheRadio second(2, 30);
  LossyNetwork network;
  NetworkNode base(kBaseId);
  network.add(base);
  network.add(first.radio);
  network.add(second.radio);
  network.link(1, 2, 0.8);
  network.each_tick = [&] {
    first.step(network.now);
    second.step(network.now);
  };
  network.run(60);

  const std::vector<SlamRecord::Closure> closures = second.stage.record().closures;
  EXPECT_GE(std::ranges::count(closures, 1, &SlamRecord::Closure::other), 2);
  std::optional<Anchors> anchors;
  while (std::optional<Anchors> newer = first.mail.anchors.take(network.now)) anchors = newer;
  EXPECT_EQ(anchors.value().size(), first.stage.record().submaps);
}

TEST(SlamCourier, LosesNothingWhileTheStageIsOff) {
  Mailboxes mail;
  SlamCourier courier(mail);
  NetworkNode own(1);
  NetworkNode teammate(2);
  LossyNetwork network;
  NetworkNode base(kBaseId);
  network.add(base);
  network.add(own);
  network.add(teammate);
  network.link(1, 2, 1);
  network.each_tick = [&] { courier.exchange(network.now, own, false); };
  constexpr std::uint8_t kSent = 40;
  for (std::uint8_t i = 0; i < kSent; ++i) {
    teammate.publish(Topic::kPoseGraph, i, {i});
    network.run(2);
  }
  ASSERT_TRUE(mail.documents_heard.is_full());

  std::size_t heard = 0;
  while (const std::optional<RadioDelivery> delivery = mail.documents_heard.take(network.now)) {
    heard += delivery->documents.size();
    courier.exchange(network.now, own, false);
  }
  EXPECT_EQ(heard, kSent);
}

}  // namespace
}  // namespace myotis
