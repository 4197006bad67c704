#include <gmock/gmock.h>

#include "myotis/io/recording/time_series_files.h"
#include "myotis/replay/replay.h"
#include "tests/io/scratch_folder.h"
#include "tests/localization/test_flight.h"

namespace myotis {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr double kLogStartS = 1.7e9;

struct TestLog {
  std::vector<LoggedCloud> clouds;
  std::vector<LoggedImu> imu;
  std::optional<Pose> T_imu_lidar;
  std::vector<TimedPose> truth;
};

/// Nine seconds that start in full motion, with the LiDAR some way from the IMU.
TestLog make_test_log(const Pose& T_imu_lidar) {
  const BoxRoom room{
      {Vec3(-6, -5, 0), Vec3(11, 7, 4)},
      {{Vec3(2, 3.5, 0), Vec3(3, 4.5, 4)}, {Vec3(6, -4, 0), Vec3(8, -2, 2)}, {Vec3(-5, 2, 0), Vec3(-3, 5, 1)}}};
  TestSensors sensors{swing({0, 0, 1.5}, {5, 1, 0.5}, 9), {.T_body_lidar = T_imu_lidar, .columns = 128, .rings = 16}};
  TestLog log;
  for (int step = 1; step <= 1800; ++step) {
    const double time_s = 4 + step * TestSensors::kImuPeriodS;
    const Time stamp = time_at(kLogStartS) + duration_of(time_s);
    const ImuSample sample = sensors.imu(time_s);
    log.imu.push_back({stamp, stamp, sample.angular_velocity, sample.acceleration});
    log.truth.push_back({stamp, sensors.path(time_s) * T_imu_lidar});
    if (step % 20 != 0) continue;
    LoggedCloud& logged = log.clouds.emplace_back(LoggedCloud{stamp - duration_of(0.1), stamp});
    for (const LidarPoint& point : sensors.scan(room, time_s).points) {
      logged.cloud.positions.push_back(point.position);
      logged.cloud.times.push_back(point.offset_s);
    }
  }
  return log;
}

TestLog clean_log() {
  static const TestLog kLog = make_test_log(Pose::Identity());
  return kLog;
}

template <class Value>
Track<Value> track_over(const char* name, const std::vector<Value>& values) {
  return {name, values.size(), [&values]() -> Stream<Value> {
            return [&values, next = 0U]() mutable {
              return next < values.size() ? std::optional(values[next++]) : std::nullopt;
            };
          }};
}

ReplayRecord replay_log(const TestLog& log, std::vector<std::string> overrides = {}) {
  Recording recording{.clouds = track_over("/points", log.clouds), .T_imu_lidar = log.T_imu_lidar};
  if (!log.imu.empty()) recording.imu = track_over("/imu", log.imu);
  overrides.emplace_back("sphere_map.samples=10");
  Warnings warnings;
  return replay_recording(recording, "log", {overrides, log.truth}, warnings);
}

/// Also without alignment: the world starts at the LiDAR, and is level.
void expect_true_path(const ReplayRecord& replay, LocalizationMethod method, double most_rms_m = 0.02) {
  EXPECT_EQ(replay.localization, method);
  EXPECT_LT(replay.error.value().rms_m, most_rms_m);
  for (const ReplayRecord::Scan& scan : replay.scans) EXPECT_NEAR(scan.T_world_lidar.translation().z(), 0.2, 0.5);
}

template <class Value>
void lose(std::vector<Value>& values, double from_s, double to_s) {
  std::erase_if(values, [&](const Value& value) {
    const double time_s = seconds(value.stamp) - kLogStartS;
    return time_s > from_s && time_s < to_s;
  });
}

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
       {std::tuple("hilti", "truth.tum", 0.2), std::tuple("nclt", "reference.tum", 0.5)}) {
    const std::filesystem::path folder = public_data("recordings") / name;
    Warnings warnings;
    const ReplayRecord replay = replay_recording(open_recording(folder, {}, warnings), folder,
                                                 {.truth = read_tum_file(folder / truth)}, warnings);
    EXPECT_LE(replay.error.value().rms_m, most_m) << name;
  }
}

}  // namespace
}  // namespace myotis
