#include <gmock/gmock.h>

#include "tests/links/autopilot_bench.h"

namespace myotis {
namespace {

class WhoFlies : public testing::TestWithParam<Firmware> {
 protected:
  void TearDown() override {
    EXPECT_EQ(
        bench.count([](const auto& c) { return c.command == c.kArmOrDisarm && c.params != decltype(c.params){}; }), 0)
        << "Myotis armed, or forced a disarming";
  }

  /// Whatever the pilot does with the switch.
  void expect_hands_off() {
    bench.run(1);
    bench.sent.clear();
    bench.flip_switch();
    bench.run(3);
    EXPECT_EQ(bench.interferences(), 0);
    EXPECT_FALSE(bench.session->approved());
  }

  /// The request for offboard mode arrives only after `trouble` has made Myotis give up the entry.
  void expect_late_request_undone(const std::function<void()>& trouble) {
    ASSERT_TRUE(bench.run_until([&] {
      bench.autopilot->pilot_launches(bench.now);
      return bench.count([](const auto& command) { return command.command == command.kSetMode; }) > 0;
    }));
    const std::vector<std::uint8_t> request = std::exchange(bench.upward, {});
    trouble();
    ASSERT_TRUE(bench.reaches(AutopilotPhase::kWaitingForPilot));
    bench.autopilot->receive(bench.now, request);
    ASSERT_EQ(bench.autopilot->mode(), FlightMode::kOffboard);
    // Less than PX4 takes to leave by itself.
    bench.run(0.25);
    EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
    EXPECT_FALSE(bench.session->approved());
  }

  void expect_soft_landing() {
    EXPECT_TRUE(bench.run_until([&] { return !bench.autopilot->armed(); }));
    EXPECT_EQ(bench.height_m, 0);
    EXPECT_LT(bench.hardest_touch_mps, 1);
  }

  AutopilotBench bench{{.firmware = GetParam(), .system_id = 7}};
};

TEST_P(WhoFlies, AWholeFlight) {
  ASSERT_TRUE(bench.get_approval());
  bench.run(2);
  EXPECT_FALSE(bench.autopilot->command().armed);
  ASSERT_TRUE(bench.take_off());
  bench.rates = {0.5, -0.25, 0.125};
  bench.sent.clear();
  bench.run(1);
  EXPECT_EQ(bench.setpoints(), 100);
  EXPECT_EQ(bench.autopilot->command().body_rates, bench.rates);
  EXPECT_NEAR(bench.height_m, 2, 0.05);

  bench.wanted_height_m = -0.1;
  ASSERT_TRUE(bench.run_until([&] { return bench.height_m == 0; }));
  bench.flies = false;
  EXPECT_TRUE(bench.run_until([&] { return bench.session->phase() == AutopilotPhase::kFinished; }, 2));
  EXPECT_FALSE(bench.autopilot->armed());
  bench.autopilot->pilot_selects(FlightMode::kAltitude);
  bench.autopilot->pilot_arms();
  expect_hands_off();
}

TEST_P(WhoFlies, ASwitchThatWasOnAlreadyIsNoApproval) {
  bench.autopilot->pilot_sets_switch(true);
  bench.run(3);
  bench.autopilot->pilot_arms();
  bench.run(1);
  bench.autopilot->set_rc_in_range(false);
  bench.run(0.5);
  bench.autopilot->set_rc_in_range(true);
  bench.run(2);
  EXPECT_EQ(bench.interferences(), 0);
  bench.flip_switch();
  EXPECT_TRUE(bench.reaches(AutopilotPhase::kInControl));
}

TEST_P(WhoFlies, TheSwitchCountsOnlyWhenArmedAndReady) {
  bench.run(3);
  bench.flip_switch();
  bench.autopilot->pilot_arms();
  bench.run(2);
  bench.session->set_ready(false);
  bench.flip_switch();
  EXPECT_FALSE(bench.autopilot->companion_ready());
  bench.session->set_ready(true);
  bench.run(2);
  EXPECT_EQ(bench.interferences(), 0);
  EXPECT_THAT(bench.session->take_events(),
              testing::IsSupersetOf({testing::HasSubstr("not armed"), testing::HasSubstr("pre-flight check")}));
}

TEST_P(WhoFlies, ApprovalCanBeWithdrawnAndGivenAgainBeforeTheTakeOff) {
  ASSERT_TRUE(bench.get_approval());
  bench.autopilot->pilot_sets_switch(false);
  bench.run(0.3);
  EXPECT_FALSE(bench.session->approved());
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
  EXPECT_TRUE(bench.take_off());
}

TEST_P(WhoFlies, AnAutonomyThatStartedUnapprovedNeverGetsTheVehicle) {
  bench.run(3);
  bench.autopilot->pilot_arms();
  bench.flies = true;
  expect_hands_off();
}

TEST_P(WhoFlies, EntryIsRetriedWhenRequestsAreLost) {
  bench.run(3);
  bench.autopilot->pilot_arms();
  bench.flip_switch();
  bench.run(0.7);
  bench.is_heard = false;
  bench.run(0.2);
  bench.is_heard = true;
  EXPECT_TRUE(bench.reaches(AutopilotPhase::kInControl));
  EXPECT_GT(bench.count([](const auto& command) { return command.confirmation > 0; }), 0);
}

TEST_P(WhoFlies, AnEntryAbortedByTheSwitchDoesNotEndInOffboardMode) {
  expect_late_request_undone([&] { bench.autopilot->pilot_sets_switch(false); });
}

TEST_P(WhoFlies, NorDoesOneAbortedByAChangeOfMode) {
  expect_late_request_undone([&] { bench.autopilot->pilot_selects(FlightMode::kOther); });
}

TEST_P(WhoFlies, TheSwitchGivesTheVehicleToThePilotForGood) {
  ASSERT_TRUE(bench.take_off());
  bench.autopilot->pilot_sets_switch(false);
  bench.run(0.2);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
  bench.session->hand_over("too late");
  expect_hands_off();
  EXPECT_EQ(bench.session->phase(), AutopilotPhase::kTakenOver);
  EXPECT_NEAR(bench.height_m, 2, 0.1);
}

TEST_P(WhoFlies, SoDoesAChangeOfModeEvenIfItIsChangedBack) {
  ASSERT_TRUE(bench.take_off());
  bench.autopilot->pilot_selects(FlightMode::kOther);
  bench.run(0.2);
  bench.autopilot->pilot_selects(FlightMode::kOffboard);
  expect_hands_off();
}

TEST_P(WhoFlies, TheSwitchActsAtOnceWheneverItIsMoved) {
  for (int tenths = 0; tenths < 10; ++tenths) {
    AutopilotBench flight({.firmware = GetParam()});
    ASSERT_TRUE(flight.take_off());
    flight.run(0.103 * tenths);
    flight.autopilot->pilot_sets_switch(false);
    flight.run(0.05);
    EXPECT_EQ(flight.autopilot->mode(), FlightMode::kAltitude) << tenths;
  }
}

TEST_P(WhoFlies, TheSwitchTurnedOffAtTouchdownStillEndsInDisarming) {
  ASSERT_TRUE(bench.take_off());
  bench.wanted_height_m = -0.1;
  ASSERT_TRUE(bench.run_until([&] { return bench.height_m == 0; }));
  bench.flies = false;
  ASSERT_TRUE(bench.reaches(AutopilotPhase::kDisarming));
  bench.autopilot->pilot_sets_switch(false);
  bench.run(0.2);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kLand);
  EXPECT_TRUE(bench.run_until([&] { return !bench.autopilot->armed(); }, 4));
}

TEST_P(WhoFlies, TheFlightGoesOnBeyondTheRangeOfTheRc) {
  ASSERT_TRUE(bench.take_off());
  bench.autopilot->set_rc_in_range(false);
  bench.run(10);
  EXPECT_TRUE(bench.session->approved());
}

TEST_P(WhoFlies, ARestartInFlightTakesNoControl) {
  ASSERT_TRUE(bench.take_off());
  bench.wanted_height_m = 10;
  bench.run(6);
  bench.restart_session();
  bench.run(3);
  expect_hands_off();
}

TEST_P(WhoFlies, AHandOverLands) {
  ASSERT_TRUE(bench.take_off());
  bench.session->hand_over("a stage has stalled");
  bench.flies = false;
  bench.run(0.1);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kLand);
  expect_soft_landing();
  EXPECT_TRUE(bench.reaches(AutopilotPhase::kFinished));
}

TEST_P(WhoFlies, ThePilotCanTakeOverThatLanding) {
  ASSERT_TRUE(bench.take_off());
  bench.session->hand_over("a stage has stalled");
  bench.run(0.5);
  bench.autopilot->pilot_sets_switch(false);
  expect_hands_off();
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
}

TEST_P(WhoFlies, AHandOverBeforeTheTakeOffDisarms) {
  ASSERT_TRUE(bench.get_approval());
  bench.session->hand_over("the LiDAR is silent");
  bench.flies = true;
  bench.run(0.5);
  EXPECT_FALSE(bench.autopilot->armed());
  EXPECT_EQ(bench.height_m, 0);
}

TEST_P(WhoFlies, ALostLinkEndsInALanding) {
  ASSERT_TRUE(bench.take_off());
  bench.hears = bench.is_heard = false;
  bench.run(2);
  EXPECT_EQ(bench.session->phase(), AutopilotPhase::kHandedOver);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kLand);
  bench.hears = bench.is_heard = true;
  expect_soft_landing();
}

TEST_P(WhoFlies, ADeafSessionDoesNotOverruleThePilot) {
  ASSERT_TRUE(bench.take_off());
  bench.hears = false;
  bench.run(0.5);
  bench.autopilot->pilot_selects(FlightMode::kAltitude);
  bench.run(3);
  bench.hears = true;
  expect_hands_off();
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
}

TEST_P(WhoFlies, NorDoesItAbortALandingThatThePilotChoseMeanwhile) {
  bench.wanted_height_m = 10;
  ASSERT_TRUE(bench.take_off());
  bench.run(5);
  bench.hears = false;
  bench.run(2);
  bench.autopilot->pilot_sets_switch(false);
  bench.autopilot->pilot_selects(FlightMode::kLand);
  bench.run(0.5);
  bench.hears = true;
  bench.run(1);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kLand);
}

TEST_P(WhoFlies, ALandingBelievedInMidAirIsCaught) {
  bench.wanted_height_m = 5;
  ASSERT_TRUE(bench.take_off());
  bench.flies = false;
  expect_soft_landing();
}

TEST_P(WhoFlies, ACommandThatIsNoNumberLands) {
  ASSERT_TRUE(bench.take_off());
  bench.rates.x() = NAN;
  expect_soft_landing();
}

INSTANTIATE_TEST_SUITE_P(, WhoFlies, testing::Values(Firmware::kPx4, Firmware::kArduPilot),
                         [](const auto& test) { return test.param == Firmware::kPx4 ? "Px4" : "ArduPilot"; });

TEST(Px4WithoutAPosition, IsLevelledAndLeftToItsFailsafeWhoseDescentIsNotTakenForThePilots) {
  for (const FirmwareVersion version : {FirmwareVersion{1, 15, 2}, FirmwareVersion{1, 18, 0}}) {
    AutopilotBench bench({.version = version}, {.external_vision = false});
    ASSERT_TRUE(bench.take_off());
    bench.attitude = exp_rotation(Vec3(0, radians(24), 0));
    bench.run(0.1);
    bench.turns = true;
    bench.session->hand_over("a stage has stalled");
    bench.run(0.5);
    EXPECT_EQ(bench.autopilot->mode(), FlightMode::kOffboard);
    EXPECT_LT(bench.tilt_deg(), 2);
    bench.run(0.5);
    EXPECT_EQ(bench.autopilot->mode(), FlightMode::kLand);
    EXPECT_EQ(bench.session->phase(), AutopilotPhase::kHandedOver);
    EXPECT_TRUE(bench.reaches(AutopilotPhase::kFinished));
    EXPECT_LT(bench.hardest_touch_mps, 1);
  }
}

}  // namespace
}  // namespace myotis
