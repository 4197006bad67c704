#include <gmock/gmock.h>

#include "myotis/links/mavlink/external_vision.h"
#include "tests/links/autopilot_bench.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Also expects that the pilot's switch counts only if there are none.
std::vector<std::string> problems_of(const EmulatedAutopilotSettings& emulated, const AutopilotSettings& ours = {}) {
  AutopilotBench bench(emulated, ours);
  bench.run(3);
  std::vector<std::string> problems = bench.problems();
  bench.autopilot->pilot_arms();
  bench.flip_switch();
  EXPECT_EQ(bench.interferences() > 0, problems.empty());
  return problems;
}

TEST(FirmwareCheck, EachWrongParameterIsNamedWithItsValue) {
  EXPECT_THAT(
      problems_of({.parameters = {{"COM_OF_LOSS_T", 1.5}, {"COM_RCL_EXCEPT", 3}, {"COM_DISARM_PRFLT", 5}}}),
      ElementsAre(HasSubstr("COM_OF_LOSS_T is 1.5; set it to 0.3"), HasSubstr("COM_RCL_EXCEPT is 3; set it to 4"),
                  HasSubstr("COM_DISARM_PRFLT is 5; set it to 7 or more")));
  for (const Firmware firmware : {Firmware::kPx4, Firmware::kArduPilot}) {
    for (const ParameterRule& rule : parameter_rules(firmware, {}, 1)) {
      const double wrong = rule.accepts(0) ? 3 : 0;
      EXPECT_THAT(problems_of({.firmware = firmware, .parameters = {{rule.name, wrong}}}),
                  testing::Contains(testing::StartsWith(rule.name + " is ")));
    }
  }
}

TEST(FirmwareCheck, OtherGoodValuesPass) {
  EXPECT_THAT(problems_of({.parameters = {{"COM_OF_LOSS_T", 0.1}, {"COM_RCL_EXCEPT", 7}, {"COM_DISARM_PRFLT", -1}}}),
              IsEmpty());
}

TEST(FirmwareCheck, ThrustThatMayBeReadAsAClimbRateIsRefused) {
  for (const double options : {0.0, double{0x77}, double{NAN}}) {
    EXPECT_THAT(problems_of({.firmware = Firmware::kArduPilot, .parameters = {{"GUID_OPTIONS", options}}}),
                ElementsAre(HasSubstr("GUID_OPTIONS")));
  }
}

TEST(FirmwareCheck, AParameterThatTheFirmwareLacksCanBePassedOver) {
  const EmulatedAutopilotSettings emulated{.firmware = Firmware::kArduPilot, .parameters = {{"SYSID_MYGCS", NAN}}};
  EXPECT_THAT(problems_of(emulated), ElementsAre(HasSubstr("has not told its SYSID_MYGCS")));
  EXPECT_THAT(problems_of(emulated, {.unchecked_parameters = {"SYSID_MYGCS"}}), IsEmpty());
}

TEST(FirmwareCheck, ArduPilotsBatteryFailsafeNeedsAThresholdThatCanBeReached) {
  const auto with = [](double low_v, double low_mah) {
    return problems_of(
        {.firmware = Firmware::kArduPilot, .parameters = {{"BATT_LOW_VOLT", low_v}, {"BATT_LOW_MAH", low_mah}}});
  };
  EXPECT_THAT(with(0, 0), ElementsAre(HasSubstr("BATT_LOW_MAH is 0")));
  EXPECT_THAT(with(10.5, 0), ElementsAre(HasSubstr("BATT_LOW_VOLT is 10.5 for a battery of 16.8 V")));
  EXPECT_THAT(with(0, 500), IsEmpty());
}

TEST(FirmwareCheck, OldVersionsAreRefusedForWhatTheyLack) {
  const auto ardupilot = [](FirmwareVersion version, bool needs_imu) {
    return problems_of({.firmware = Firmware::kArduPilot, .version = version}, {.needs_imu = needs_imu});
  };
  EXPECT_THAT(ardupilot({4, 1, 5}, false), ElementsAre(HasSubstr("ArduPilot 4.1.5 does not obey body rates; use 4.2")));
  EXPECT_THAT(ardupilot({4, 5, 7}, true), testing::Contains(HasSubstr("use 4.6 or later, or give an imu.topic")));
  EXPECT_THAT(ardupilot({4, 5, 7}, false), IsEmpty());
  EXPECT_THAT(problems_of({.version = FirmwareVersion{1, 13, 3}}), ElementsAre(HasSubstr("PX4 1.13.3")));
}

TEST(ExternalVision, TheAutopilotMustHaveAPositionFromItUnlessItIsTurnedOff) {
  AutopilotBench bench({});
  bench.has_odometry = false;
  bench.run(3);
  EXPECT_THAT(bench.problems(), ElementsAre(HasSubstr("no position from our odometry")));

  AutopilotBench without({.parameters = {{"EKF2_EV_CTRL", 0}}}, {.external_vision = false});
  ASSERT_TRUE(without.take_off());
  EXPECT_EQ(std::ranges::count(without.sent, mavlink::Odometry::kId, mavlink::id_of), 0);
}

TEST(ExternalVision, GoesInTheAutopilotsAxesFromTheFirstPosition) {
  mavlink::ExternalVision vision;
  const Vec3 far_away(4e6, 5e5, 100);
  EXPECT_TRUE(vision.message(time_at(-10), {.position = far_away}, Firmware::kPx4));
  // It faces north, and slides west and up.
  const VehicleState state{
      .position = far_away + Vec3(1, 2, 3), .velocity = {-1, 0, 2}, .orientation = exp_rotation(Vec3(0, 0, kPi / 2))};
  EXPECT_FALSE(vision.message(time_at(-9.99), state, Firmware::kPx4));
  EXPECT_FALSE(vision.message(time_at(-9), {.position = Vec3::Constant(NAN)}, Firmware::kPx4));
  const mavlink::Odometry odometry = vision.message(time_at(-9), state, Firmware::kPx4).value();
  EXPECT_THAT(odometry.position, ElementsAre(2, 1, -3));
  EXPECT_THAT(odometry.velocity, testing::Pointwise(testing::FloatNear(1e-6), std::array<float, 3>{0, -1, -2}));
  EXPECT_NEAR(std::abs(odometry.q_ned_frd[0]), 1, 1e-6);
}

}  // namespace
}  // namespace myotis
