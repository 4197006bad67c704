#include <gmock/gmock.h>

#include "tests/links/autopilot_bench.h"

namespace myotis {
namespace {

/// Each sample's gyro is made to carry its true time.
double worst_time_error_s(AutopilotBench& bench, double span_s) {
  bench.session->take_imu();
  double worst_s = 0;
  int count = 0;
  for (const Time end = bench.now + duration_of(span_s); bench.now < end; bench.tick()) {
    bench.gyro.x() = seconds(bench.now + AutopilotBench::kTick);
    for (const ImuSample& sample : bench.session->take_imu()) {
      if (++count > 20) worst_s = std::max(worst_s, std::abs(seconds(sample.time) - sample.angular_velocity.x()));
    }
  }
  EXPECT_GT(count, 0.95 * 200 * span_s);
  return worst_s;
}

TEST(AutopilotTelemetry, TimesHoldThroughDriftAndUnevenDelay) {
  AutopilotBench bench({.clock_drift = 100e-6});
  bench.most_delay_ms = 30;
  bench.run(8);
  EXPECT_LT(worst_time_error_s(bench, 100), 0.004);
}

TEST(AutopilotTelemetry, ARebootIsNoticedAndMended) {
  AutopilotBench bench({});
  bench.run(3);
  EXPECT_THAT(bench.session->problems(bench.now), testing::IsEmpty());
  bench.settings.boot = bench.now;
  bench.autopilot.emplace(bench.settings);
  bench.run(4);
  EXPECT_THAT(bench.session->take_events(), testing::Contains(testing::HasSubstr("reboot")));
  EXPECT_LT(worst_time_error_s(bench, 2), 0.004);
  EXPECT_TRUE(bench.take_off());
}

TEST(AutopilotTelemetry, SamplesComeInOurAxesWithTheAttitudeOfTheirInstant) {
  AutopilotBench bench({});
  bench.gyro = {0.3, -0.2, 1};
  const auto attitude_at = [&](Time time) { return exp_rotation(bench.gyro * seconds(time)); };
  while (bench.now < time_at(3)) {
    bench.attitude = attitude_at(bench.now + AutopilotBench::kTick);
    bench.tick();
  }
  const std::vector<ImuSample> samples = bench.session->take_imu();
  ASSERT_EQ(samples.size(), 200U);
  for (const ImuSample& sample : samples) {
    EXPECT_TRUE(sample.angular_velocity.isApprox(bench.gyro, 1e-6));
    EXPECT_TRUE(sample.acceleration.isApprox(Vec3(0, 0, kGravityMps2), 1e-6));
    EXPECT_LT(sample.attitude.angularDistance(attitude_at(sample.time)), 0.005);
  }
}

TEST(AutopilotTelemetry, ProblemsNameWhatIsMissing) {
  AutopilotBench bench({});
  bench.hears = false;
  bench.run(3);
  EXPECT_THAT(bench.session->problems(bench.now), testing::ElementsAre(testing::HasSubstr("no PX4 or ArduPilot")));
  bench.hears = true;
  bench.is_heard = false;
  bench.run(3);
  EXPECT_THAT(bench.session->problems(bench.now),
              testing::IsSupersetOf({testing::HasSubstr("TIMESYNC"), testing::HasSubstr("HIGHRES_IMU"),
                                     testing::HasSubstr("battery"), testing::HasSubstr("RC channel 7")}));
}

TEST(AutopilotTelemetry, TheBatterysSecondsAreFoundWithOrWithoutTheAutopilotsOwn) {
  for (const Firmware firmware : {Firmware::kPx4, Firmware::kArduPilot}) {
    AutopilotBench bench({.firmware = firmware, .endurance_s = 600});
    bench.battery_s = 600;
    bench.run(3);
    EXPECT_NEAR(bench.session->take_battery().value().remaining_s, 1200 * 0.85, 1);
    ASSERT_TRUE(bench.take_off());
    bench.run(200);
    const double until_reserve_s = bench.battery_s - 0.15 * 600;
    EXPECT_NEAR(bench.session->take_battery().value().remaining_s, until_reserve_s, 0.07 * until_reserve_s);
    bench.battery_s = NAN;
    bench.run(1);
    EXPECT_FALSE(bench.session->take_battery());
  }
}

TEST(AutopilotTelemetry, AHandOverHasTheHoverThrustThatWasLearnt) {
  for (const double hover_thrust : {0.3, 0.6}) {
    AutopilotBench bench({.hover_thrust = hover_thrust});
    ASSERT_TRUE(bench.take_off());
    bench.run(25);
    EXPECT_NEAR(bench.session->hover_thrust(), hover_thrust, 0.005);
    bench.session->hand_over("a stage has stalled");
    bench.sent.clear();
    bench.run(0.02);
    const auto level = std::ranges::find(bench.sent, mavlink::SetAttitudeTarget::kId, mavlink::id_of);
    ASSERT_NE(level, bench.sent.end());
    EXPECT_NEAR(std::get<mavlink::SetAttitudeTarget>(*level).thrust, hover_thrust, 0.005);
  }
}

TEST(AutopilotTelemetry, ALostRcIsNoticedThoughArduPilotRepeatsItsChannels) {
  for (const Firmware firmware : {Firmware::kPx4, Firmware::kArduPilot}) {
    AutopilotBench bench({.firmware = firmware});
    bench.run(3);
    EXPECT_THAT(bench.problems(), testing::IsEmpty());
    bench.autopilot->set_rc_in_range(false);
    bench.run(1.5);
    EXPECT_THAT(bench.problems(), testing::ElementsAre(testing::HasSubstr("RC channel 7 is not heard")));
  }
}

TEST(AutopilotTelemetry, Px4sWarningsReachTheLogWhole) {
  AutopilotBench bench({});
  ASSERT_TRUE(bench.take_off());
  bench.is_heard = false;
  bench.run(0.5);
  EXPECT_THAT(
      bench.session->take_events(),
      testing::Contains("the autopilot says: Failsafe: the setpoints have stopped, so Offboard mode has ended"));
}

TEST(AutopilotTelemetry, TheThrustDoesNotGrowWithTheTilt) {
  for (const double boost : {0, 1}) {
    AutopilotBench bench({.firmware = Firmware::kArduPilot, .parameters = {{"ATC_ANGLE_BOOST", boost}}});
    ASSERT_TRUE(bench.take_off());
    bench.run(20);
    const double level_thrust = bench.autopilot->command().thrust;
    bench.attitude = exp_rotation(Vec3(radians(30), 0, 0));
    bench.run(0.05);
    EXPECT_NEAR(bench.autopilot->command().thrust, level_thrust, 0.02 * level_thrust);
  }
}

TEST(EmulatedAutopilot, Px4WantsSetpointsBeforeOffboard) {
  AutopilotBench bench({});
  bench.run(3);
  bench.autopilot->pilot_selects(FlightMode::kOffboard);
  EXPECT_EQ(bench.autopilot->mode(), FlightMode::kAltitude);
}

TEST(EmulatedAutopilot, ArduPilotReadsThrustAsAClimbRateByDefault) {
  EmulatedAutopilot autopilot({.firmware = Firmware::kArduPilot, .parameters = {{"GUID_OPTIONS", 0}}});
  autopilot.pilot_arms();
  autopilot.pilot_selects(FlightMode::kOffboard);
  mavlink::Outbox outbox(1, 191);
  outbox.send(mavlink::SetAttitudeTarget{.thrust = 0.5, .type_mask = 128});
  autopilot.receive(time_at(1), outbox.take());
  autopilot.step(time_at(1), {.on_ground = false});
  EXPECT_NEAR(autopilot.command().thrust, EmulatedAutopilotSettings().hover_thrust, 1e-6);
}

}  // namespace
}  // namespace myotis
