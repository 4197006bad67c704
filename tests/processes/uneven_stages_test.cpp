#include "myotis/onboard/watchdog.h"
#include "myotis/sim/mission/arena.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/uav/uav_stages.h"
#include "tests/io/scratch_folder.h"
#include "tests/processes/small_hall.h"

namespace myotis {
namespace {

/// The stages as threads would step them on a busy computer, but in simulated time, so that it repeats: each at random
/// intervals, with readings that come late and in bursts.
class UnevenStages : public testing::Test {
 protected:
  /// Until then, or until the control stage has landed.
  void fly_until(double time_s) {
    while (seconds(craft_.now()) < time_s && !(craft_.flight().flight_s > 0 && !stages_.control.airborne())) {
      const Surroundings surroundings = arena_.surroundings_of(craft_, craft_.now());
      craft_.begin_epoch();
      do {
        step_stages(craft_.now());
        const ImuSample sample = craft_.step(command_, surroundings, true).value();
        if (random_.chance(0.005)) imu_stuck_until_ = sample.time + duration_of(0.08);
        stages_.mail.imu_readings.post(std::max(sample.time, imu_stuck_until_), sample);
      } while (!craft_.every(kEpoch));
      sense(surroundings, craft_.now());
      most_drift_m_ = std::max(most_drift_m_, (stages_.control.state().position - craft_.position()).norm());
    }
  }

  Time within(double most_s) { return craft_.now() + duration_of(random_.uniform(0, most_s)); }

  void step_stages(Time now) {
    if (now >= control_due_) {
      control_due_ = within(0.02);
      signs_.last_fix = stages_.control.last_fix().value_or(now);
      signs_.airborne = stages_.control.airborne();
      command_ = stages_.control.step(now, watchdog_.check(now, signs_));
    }
    if (now >= localization_due_) {
      localization_due_ = within(0.15);
      stages_.localization.step(now);
    }
    if (now < navigation_due_) return;
    navigation_due_ = within(0.15);
    if (sensed_) stages_.navigation.decide(now);
    sensed_ = !sensed_ && stages_.navigation.sense(now);
    signs_.navigation_alive = now;
  }

  void sense(const Surroundings& surroundings, Time now) {
    Mailboxes& mail = stages_.mail;
    SensorSuite& sensors = craft_.sensors();
    mail.scans.post(within(0.05), sensors.scan(surroundings, craft_.track()).value());
    if (!craft_.every(kCameraPeriod)) return;
    mail.battery.post(now, craft_.read_battery().value());
    mail.approval.post(now, true);
    for (DepthImage& image : sensors.depth_images(surroundings, craft_.track())) mail.depth_images.post(now, image);
    for (DetectionFrame& frame : sensors.boxes(surroundings, craft_.track()))
      mail.detections.post(within(0.3), {frame});
  }

  void fly_until_fast() {
    while (craft_.state().velocity.norm() < 2 && seconds(craft_.now()) < 30) fly_until(seconds(craft_.now()) + 0.05);
    ASSERT_GE(craft_.state().velocity.norm(), 2);
  }

  void expect_landed() {
    EXPECT_FALSE(stages_.control.airborne());
    EXPECT_FALSE(craft_.airborne());
    EXPECT_FALSE(craft_.crashed());
  }

  ScratchFolder folder_;
  Scenario scenario_ = load_scenario(
      folder_.write("hall.yaml", kSmallHall),
      {"uavs=[{start: [0, 0, 1]}]", "artifacts=[{class: survivor, position: [13, -2, 0]}]", "odometry_latency_s=0"});
  Arena arena_{scenario_, build_scene(scenario_), 1};
  SimulatedCraft& craft_ = arena_.crafts[0];
  UavStages stages_{craft_.config(), StageTiming::real()};
  Watchdog watchdog_;
  VitalSigns signs_{.armed = true, .in_control = true};
  Random random_{1};
  RateCommand command_;
  Time control_due_;
  Time localization_due_;
  Time navigation_due_;
  Time imu_stuck_until_;
  bool sensed_ = false;
  double most_drift_m_ = 0;
};

TEST_F(UnevenStages, HoldWhileNavigationStallsAndThenFinishTheMission) {
  fly_until_fast();
  navigation_due_ = craft_.now() + duration_of(4);
  fly_until(seconds(craft_.now()) + 3);
  EXPECT_LT(craft_.state().velocity.norm(), 0.15);
  fly_until(120);
  expect_landed();
  EXPECT_LT(craft_.position().head<2>().norm(), 0.5);
  EXPECT_LT(most_drift_m_, 0.3);
  const NavigationStage& navigation = stages_.navigation;
  ASSERT_EQ(navigation.world().artifacts.confirmed().size(), 1);
  EXPECT_LT((navigation.world().artifacts.confirmed()[0].position - Vec3(13, -2, 0.4)).norm(), 1);
  std::vector<std::string> faults;
  for (const UavEvent& event : navigation.events()) {
    if (event.kind == UavEvent::Kind::kFault) faults.push_back(event.text);
  }
  EXPECT_THAT(faults, testing::ElementsAre("navigation is late; holding"));
}

TEST_F(UnevenStages, LandWithoutNavigationWhichLearnsOfItLater) {
  fly_until_fast();
  navigation_due_ = Time::max();
  fly_until(seconds(craft_.now()) + 15);
  expect_landed();
  stages_.navigation.step(craft_.now());
  EXPECT_GE(stages_.navigation.state(), MissionState::kLanding);
}

TEST_F(UnevenStages, LandWhenLocalizationStalls) {
  fly_until_fast();
  localization_due_ = Time::max();
  fly_until(seconds(craft_.now()) + 20);
  expect_landed();
}

}  // namespace
}  // namespace myotis
