#include <cstdlib>

#include "tests/processes/real_time.h"

// Flights on the SITL programs that MYOTIS_PX4 and MYOTIS_ARDUPILOT name.
namespace myotis {
namespace {

using testing::HasSubstr;

class RealFirmware : public RealTime, public testing::WithParamInterface<std::string> {
 protected:
  bool is_px4() const { return GetParam() == "px4"; }

  void SetUp() override {
    const char* variable = is_px4() ? "MYOTIS_PX4" : "MYOTIS_ARDUPILOT";
    const char* program = std::getenv(variable);
    if (program == nullptr || *program == 0) GTEST_SKIP() << variable << " names no SITL program";
    processes_ = "uavs: [{start: [0, 1, 1]}]\nprocesses:\n  autopilot: " + GetParam() + "\n  firmware: '" +
                 std::filesystem::absolute(program).string() + "'\n";
  }

  /// `rest` goes on within the group `processes`. Gives the summary.
  nlohmann::json fly_and_land(const std::string& rest, const std::vector<std::string>& flags = {}) const {
    nlohmann::json summary = simulate(processes_ + rest, flags);
    EXPECT_EQ(summary["uavs"][0]["outcome"], "landed") << summary["uavs"] << said();
    EXPECT_LT(time_of("disarmed") - time_of("touchdown"), 5) << said();
    EXPECT_EQ(children_alive(), 0);
    return summary;
  }

  std::string said() const { return text("run/processes/uav1/pilot.txt") + text("run/processes/uav1/output-1.txt"); }

  std::string processes_;
};

TEST_P(RealFirmware, AMissionOnItsImuScoresBeyondTheRangeOfTheRc) {
  const nlohmann::json summary = fly_and_land(R"(
  imu: autopilot
  faults: [{kind: rc_lost, uav: uav1, from_s: 18}]
artifacts: [{class: survivor, position: [13, -2, 0]}]
)");
  EXPECT_EQ(summary["score"], 1);
  EXPECT_THAT(said(), HasSubstr("disarming: landed"));
  if (is_px4()) return;
  EXPECT_THAT(said(), HasSubstr("the autopilot says: Radio Failsafe"));
}

TEST_P(RealFirmware, ItLandsWhenTheLidarAndTheImuFallSilent) {
  fly_and_land(R"(
faults: [{uav: uav1, sensor: lidar, kind: silent, from_s: 18}, {uav: uav1, sensor: imu, kind: silent, from_s: 18}]
)");
  EXPECT_THAT(said(), HasSubstr("handed over: neither the IMU nor the LiDAR"));
}

TEST_P(RealFirmware, ItLandsByItselfWhenTheLinkDrops) {
  fly_and_land(R"(
  faults: [{kind: autopilot_link, uav: uav1, from_s: 18}]
settings: {limits: {speed_mps: 0.5}}
)");
  EXPECT_LT(time_of("Land mode"), 20) << said();
}

TEST_P(RealFirmware, TheSwitchGivesItToThePilot) {
  fly_and_land(R"(
  faults: [{kind: pilot_switches_off, uav: uav1, from_s: 18}]
settings: {limits: {speed_mps: 0.5}}
)");
  EXPECT_LT(time_of("Altitude mode", 1, 18) - time_of("the pilot turns the switch off"), 0.15) << said();
}

TEST_P(RealFirmware, WrongParametersAreNamedAndKeepItOnTheGround) {
  folder_.write("wrong.param", is_px4() ? "COM_OF_LOSS_T,2\nCOM_RCL_EXCEPT,1\n" : "GUID_TIMEOUT,2\nFS_OPTIONS,1\n");
  const nlohmann::json summary = simulate(processes_ + "  parameters: wrong.param\n", {"--set", "duration_s=12"});
  EXPECT_EQ(summary["uavs"][0]["flight_s"], 0);
  EXPECT_THAT(said(), HasSubstr(is_px4() ? "COM_OF_LOSS_T is 2; set it to 0.3" : "GUID_TIMEOUT is 2; set it to 0.3"));
  EXPECT_THAT(said(), HasSubstr(is_px4() ? "COM_RCL_EXCEPT is 1;" : "FS_OPTIONS is 1;"));
}

INSTANTIATE_TEST_SUITE_P(, RealFirmware, testing::Values("px4", "ardupilot"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace myotis
