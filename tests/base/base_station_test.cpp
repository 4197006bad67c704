#include "myotis/base/base_station.h"

#include <gtest/gtest.h>

#include "myotis/core/errors.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

class BaseStationTest : public testing::Test {
 protected:
  BaseStationTest() {
    network_.add(base_);
    network_.add(uav_);
  }

  BaseStation base_{BaseConfig{}};
  NetworkNode uav_{1};
  LossyNetwork network_;
};

TEST_F(BaseStationTest, ReportsWhatCameByRadioOnceItsUavSaysThatItHasFinished) {
  uav_.publish(sample_hypothesis(1, {10, 20, 3}));
  uav_.publish(sample_hypothesis(2, {50, 20, 3}));
  network_.link(0, 1, 0.7);
  network_.run(10);
  EXPECT_FALSE(base_.next_report(network_.now));

  uav_.publish(UavStatus{.state = MissionState::kFinished});
  network_.run(10);
  const auto report = base_.next_report(network_.now);
  ASSERT_TRUE(report);
  EXPECT_LT((report->position - Vec3(10, 20, 3)).norm(), 0.01);
  EXPECT_FALSE(base_.next_report(network_.now)) << "the first has no result yet";
  base_.on_report_result(true);
  EXPECT_TRUE(base_.next_report(network_.now));
}

TEST_F(BaseStationTest, ACommandStaysPendingUntilContactReturns) {
  network_.each_tick = [&] {
    for (const Command& command : uav_.take_commands()) {
      uav_.acknowledge(command,
                       command.kind == CommandKind::kLand ? Acknowledgement{false, "stop first"} : Acknowledgement{});
    }
  };
  base_.send_command(network_.now, 1, {CommandKind::kBlock, Vec3::Zero(), {{1, 2, 3}, 4, 5}});
  base_.send_command(network_.now, 1, {CommandKind::kLand});
  network_.run(30);
  EXPECT_EQ(base_.commands()[0].state, SentCommand::State::kPending);

  network_.link(0, 1, 0.7);
  network_.run(10);
  EXPECT_EQ(base_.commands()[0].state, SentCommand::State::kAcknowledged);
  EXPECT_EQ(base_.commands()[1].state, SentCommand::State::kRefused);
  ASSERT_EQ(base_.log().size(), 4U);
  EXPECT_EQ(base_.log()[0].second, "sent to UAV 1: block (1.0, 2.0, 3.0), radius 4.0 m, height 5.0 m");
  EXPECT_EQ(base_.log()[3].second, "UAV 1 refused land: stop first");
}

TEST_F(BaseStationTest, RefusesACommandToAnUnknownUav) {
  EXPECT_THROW(base_.send_command(Time(), 2, {}), InputError);
  EXPECT_TRUE(base_.commands().empty());
}

}  // namespace
}  // namespace myotis
