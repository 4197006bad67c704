#include <gmock/gmock.h>

#include "myotis/io/recording/time_series_files.h"
#include "myotis/replay/replay.h"
#include "tests/io/scratch_folder.h"
#include "tests/replay/test_log.h"

namespace myotis {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(Replay, ACleanLogThatStartsInMotionNeedsNoRepair) {
  const ReplayRecord replay = replay_log(clean_log());
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_EQ(replay.scans.size(), 90U);
  EXPECT_THAT(replay.warnings, testing::IsEmpty());
  EXPECT_GT(replay.map.occupied_centres.size(), 5000U);
  EXPECT_FALSE(replay.map.spheres.empty());
}

TEST(Replay, WithoutAnImuTheLidarLeads) {
  TestLog log = clean_log();
  log.imu.clear();
  expect_true_path(replay_log(log), LocalizationMethod::kLidar, 0.03);
  EXPECT_THAT(complaint_of([&] { replay_log(log, {"localization=inertial"}); }), HasSubstr("no IMU"));
}

TEST(Replay, UsesTheTransformFromTf) {
  const Pose T_imu_lidar = make_pose({0.2, -0.1, 0.15}, exp_rotation({0.1, 0.35, 0.6}));
  TestLog log = make_test_log(T_imu_lidar);
  log.T_imu_lidar = T_imu_lidar;
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_THAT(replay.warnings, testing::IsEmpty());
}

TEST(Replay, RepairsAnImuInGAndDegreesUpsideDownOnAnotherClock) {
  TestLog log = clean_log();
  for (LoggedImu& imu : log.imu) {
    imu.angular_velocity = degrees(1) * imu.angular_velocity.cwiseProduct(Vec3(1, -1, -1));
    imu.acceleration = imu.acceleration.cwiseProduct(Vec3(1, -1, -1)) / kGravityMps2;
    imu.stamp -= duration_of(kLogStartS - 50);
  }
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_THAT(replay.warnings, testing::UnorderedElementsAre(HasSubstr("degrees a second"), HasSubstr("in g"),
                                                             HasSubstr("x, -y and -z"), HasSubstr("clock")));
}

TEST(Replay, FindsAnyMountAndLeverArmWithoutTf) {
  const Pose T_imu_lidar = make_pose({0.3, -0.2, 0.1}, exp_rotation({0.4, 1.1, -0.7}));
  const ReplayRecord replay = replay_log(make_test_log(T_imu_lidar));
  expect_true_path(replay, LocalizationMethod::kInertial);
  const PoseCorrection error = correction_between(T_imu_lidar, replay.calibration.value().lidar.T_body_lidar);
  EXPECT_LT(degrees(error.head<3>().norm()), 0.5);
  EXPECT_LT(error.tail<3>().norm(), 0.04);
  EXPECT_THAT(replay.warnings, testing::ElementsAre(HasSubstr("roll, pitch and yaw")));
}

TEST(Replay, TakesALargeBiasAndAnAccelerometerOfTheOtherSign) {
  TestLog log = clean_log();
  for (LoggedImu& imu : log.imu) {
    imu.angular_velocity += Vec3(0.05, -0.1, 0.15);
    imu.acceleration *= -1;
    imu.attitude = Quat(0, 1, 0, 0);
  }
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_THAT(replay.warnings, testing::ElementsAre(HasSubstr("reversed")));
}

TEST(Replay, RecoversPointTimesFromAzimuthsInAnyOrder) {
  for (const bool shuffled : {false, true}) {
    TestLog log = clean_log();
    for (LoggedCloud& logged : log.clouds) {
      logged.cloud.times.clear();
      logged.stamp += duration_of(0.05);
      if (shuffled) std::ranges::sort(logged.cloud.positions, {}, [](const Vec3f& point) { return point.z(); });
    }
    const ReplayRecord replay = replay_log(log);
    expect_true_path(replay, LocalizationMethod::kInertial);
    EXPECT_EQ(replay.scans.front().time, log.clouds.front().stamp);
    EXPECT_THAT(replay.warnings, testing::ElementsAre(HasSubstr("from their azimuths")));
  }
}

TEST(Replay, LeavesScansAloneThatWereDeskewed) {
  TestLog log = clean_log();
  for (std::size_t i = 1; i < log.clouds.size(); ++i) {
    PointCloud& cloud = log.clouds[i].cloud;
    const auto pose_at = [&](double offset_s) {
      return log.truth[20 * i - 1 + std::lround(200 * offset_s)].T_world_body;
    };
    for (std::size_t j = 0; j < cloud.positions.size(); ++j) {
      cloud.positions[j] = (pose_at(0).inverse() * pose_at(cloud.times[j])).cast<float>() * cloud.positions[j];
    }
    cloud.times.clear();
  }
  log.clouds.erase(log.clouds.begin());
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_THAT(replay.warnings, testing::ElementsAre(HasSubstr("at one instant")));
}

TEST(Replay, ClocksThatStepEitherWayLoseNoScans) {
  for (const double step_s : {-30.0, -0.8, 3600.0}) {
    SCOPED_TRACE(step_s);
    TestLog log = clean_log();
    const auto step = [&](Time& time) { time += seconds(time) > kLogStartS + 8.95 ? duration_of(step_s) : Duration(); };
    // The recorder's clock steps too, so that only the stamps tell.
    const auto step_both = [&](auto& reading) {
      const Time before = reading.stamp;
      step(reading.stamp);
      reading.log_time += reading.stamp - before;
    };
    std::ranges::for_each(log.clouds, step_both);
    std::ranges::for_each(log.imu, step_both);
    for (TimedPose& pose : log.truth)
      pose.time += step_s > 0 && seconds(pose.time) > kLogStartS + 9.05 ? duration_of(step_s) : Duration();
    const ReplayRecord replay = replay_log(log);
    EXPECT_EQ(replay.scans.size(), 90U);
    expect_true_path(replay, LocalizationMethod::kInertial, 0.03);
  }
}

TEST(Replay, ComesBackToAnImuWhoseClockStepsWithoutASign) {
  TestLog log = clean_log();
  for (LoggedImu& imu : std::span(log.imu).subspan(1100)) imu.log_time = imu.stamp += duration_of(0.3);
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial, 0.03);
  EXPECT_EQ(replay.scans.back().doubt, SensorDoubt::kNone);
  EXPECT_NEAR(seconds(replay.calibration.value().lidar.clock_offset), 0.3, 0.01);
}

TEST(Replay, SaysWhenAHopelessLogLosesThePose) {
  TestLog log = clean_log();
  log.imu.clear();
  Random random(1);
  for (LoggedCloud& logged : std::span(log.clouds).subspan(40, 25)) {
    for (Vec3f& position : logged.cloud.positions) position *= static_cast<float>(random.uniform(0.3, 1.5));
  }
  const ReplayRecord replay = replay_log(log);
  const ReplayRecord::Stretches lost = replay.stretches(&ReplayRecord::Scan::lost);
  ASSERT_FALSE(lost.empty());
  EXPECT_EQ(lost.front().first, 40U);
  EXPECT_GE(lost.front().second, 64U);
  EXPECT_THAT(replay.warnings, Contains(HasSubstr("the pose is lost from 4.0")));
}

TEST(Replay, FindsASmallLagOfTheImu) {
  TestLog log = clean_log();
  for (LoggedImu& imu : log.imu) imu.stamp += duration_of(0.25);
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kInertial);
  EXPECT_THAT(replay.warnings, Contains(testing::ContainsRegex("-0.2(4[6-9]|5[0-4]) s added")));
}

TEST(Replay, LeavesOutAnImuThatDoesNotFit) {
  TestLog log = clean_log();
  for (LoggedImu& imu : log.imu) imu.angular_velocity *= 3;
  const ReplayRecord replay = replay_log(log);
  expect_true_path(replay, LocalizationMethod::kLidar, 0.03);
  EXPECT_THAT(replay.warnings, Contains(HasSubstr("/imu: is not used")));
}

TEST(Replay, ShuffledAndRepeatedMessagesChangeNothing) {
  TestLog log = clean_log();
  const auto disorder = [](auto& values, std::size_t run) {
    for (std::size_t i = 0; i + run < values.size(); i += run) std::reverse(&values[i], &values[i + run]);
    values.insert(values.begin() + 40, values[35]);
  };
  disorder(log.clouds, 7);
  disorder(log.imu, 90);
  const ReplayRecord replay = replay_log(log);
  const ReplayRecord clean = replay_log(clean_log());
  ASSERT_EQ(replay.scans.size(), clean.scans.size());
  EXPECT_EQ(replay.scans.back().T_world_lidar.matrix(), clean.scans.back().T_world_lidar.matrix());
  EXPECT_THAT(replay.warnings, testing::ElementsAre(HasSubstr("repeat"), HasSubstr("repeat")));
}

TEST(Replay, GetsThroughSecondsWithoutScansOrImuOrEither) {
  for (const auto& [scans_lost, imu_lost] : {std::pair(true, false), std::pair(false, true), std::pair(true, true)}) {
    SCOPED_TRACE(testing::Message() << scans_lost << imu_lost);
    TestLog log = clean_log();
    if (scans_lost) lose(log.clouds, 7, 10);
    if (imu_lost) lose(log.imu, 7, 10);
    const ReplayRecord replay = replay_log(log);
    expect_true_path(replay, LocalizationMethod::kInertial, 0.03);
    EXPECT_THAT(replay.warnings, Contains(HasSubstr(scans_lost ? "no scan for 3" : "has gaps")));
  }
}

TEST(Replay, RealRecordingsKeepTheirAccuracy) {
  if (!std::filesystem::exists(public_data("recordings"))) GTEST_SKIP() << "no public data";
  for (const auto& [name, truth, most_m] :
       {std::tuple("hilti", "truth.tum", 0.2), std::tuple("nclt", "reference.tum", 0.1),
        std::tuple("nclt-doorway", "reference.tum", 0.3)}) {
    const std::filesystem::path folder = public_data("recordings") / name;
    Warnings warnings;
    const ReplayRecord replay = replay_recording(open_recording(folder, {}, warnings), folder,
                                                 {.truth = read_tum_file(folder / truth)}, warnings);
    EXPECT_LE(replay.error.value().rms_m, most_m) << name;
  }
}

}  // namespace
}  // namespace myotis
