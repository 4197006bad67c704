#include "myotis/replay/scan_stream.h"

#include <gmock/gmock.h>

#include "myotis/replay/imu_stream.h"
#include "tests/replay/test_log.h"

namespace myotis {
namespace {

/// Three returns at 0.05, 0 and 0.1 s of a sweep that starts at `start_s`, between points that are none.
LoggedCloud timed_cloud(double stamp_s, double origin_s, double unit_s, double start_s) {
  LoggedCloud logged{time_at(stamp_s)};
  logged.cloud.positions = {Vec3f::Zero(), {1, 0, 0}, {2, 0, 0}, {3, 0, 0}, {NAN, 1, 1}};
  const auto logged_time = [&](double offset_s) { return (start_s - origin_s + offset_s) / unit_s; };
  logged.cloud.times = {0, logged_time(0.05), logged_time(0), logged_time(0.1), 0};
  return logged;
}

TEST(ScanOf, FindsTheUnitAndOriginOfPointTimes) {
  for (const double start_s : {0.3, 1.7e9}) {
    // The stamp, and the time that the points count from.
    const std::vector<std::pair<double, double>> conventions{{start_s, start_s},
                                                             {start_s + 0.1, start_s + 0.1},
                                                             {start_s, 0},
                                                             {start_s + 0.1, 0},
                                                             {start_s, start_s - 4000}};
    for (const auto& [stamp_s, origin_s] : conventions) {
      for (const double unit_s : {1.0, 1e-3, 1e-6, 1e-9}) {
        SCOPED_TRACE(testing::Message() << stamp_s - start_s << " " << origin_s << " " << unit_s);
        const LidarScan scan = scan_of(timed_cloud(stamp_s, origin_s, unit_s, start_s), 0);
        EXPECT_NEAR(seconds(scan.start), start_s, 2e-6);
        EXPECT_NEAR(seconds(scan.end - scan.start), 0.1, 2e-6);
        ASSERT_EQ(scan.points.size(), 3U);
        EXPECT_NEAR(scan.points[0].offset_s, 0.05, 2e-6);
      }
    }
  }
}

TEST(ScanOf, TakesACloudWithEqualOrNoTimesAtItsStamp) {
  LoggedCloud logged = timed_cloud(5, 0, 1, 5);
  for (const std::vector<double>& times : {std::vector<double>(5, 7), std::vector<double>()}) {
    logged.cloud.times = times;
    EXPECT_THAT(scan_of(logged, 0), testing::FieldsAre(time_at(5), time_at(5), testing::SizeIs(3)));
  }
}

TEST(ScanOf, DropsAFewPointsWithStrayTimes) {
  LoggedCloud logged{time_at(1.7e9)};
  for (int i = 0; i <= 100; ++i) {
    logged.cloud.positions.emplace_back(1, i, 0);
    logged.cloud.times.push_back(i == 7 ? 0 : i == 50 ? 1.7e9 + 3.6 : 1.7e9 + 0.001 * i);
  }
  const LidarScan scan = scan_of(logged, 0);
  EXPECT_EQ(scan.points.size(), 99U);
  EXPECT_NEAR(seconds(scan.end - scan.start), 0.1, 2e-6);
}

TEST(OpenScans, NoSweepOutlastsTheTimeBetweenScansByFar) {
  const auto sweep_s = [](double span_ns, double period_s) {
    std::vector<LoggedCloud> clouds;
    for (int scan = 0; scan < 3; ++scan) {
      LoggedCloud& logged = clouds.emplace_back(LoggedCloud{time_at(scan * period_s), time_at(scan * period_s)});
      for (int i = 0; i <= 50; ++i) {
        logged.cloud.positions.emplace_back(1 + scan, i, 0);
        logged.cloud.times.push_back(span_ns * i / 50);
      }
    }
    Warnings warnings;
    const LidarScan scan = open_scans({.clouds = track_over("/points", clouds)}, 0, {}, warnings)().value().scan;
    return seconds(scan.end - scan.start);
  };
  EXPECT_EQ(sweep_s(1.3e6, 0.1), 0) << "times within a packet are none";
  EXPECT_NEAR(sweep_s(1e9, 1), 1, 1e-6);
}

TEST(OpenImu, SpreadsSamplesThatWereStampedInBursts) {
  std::vector<LoggedImu> logged;
  for (int i = 0; i < 100; ++i) {
    const Time stamp = time_at(0.1 + 0.005 * (i - i % 20) + 1e-6 * (i % 20));
    logged.push_back({stamp, stamp});
  }
  Warnings warnings;
  const Stream<ImuSample> samples = open_imu(track_over("/imu", logged), {}, warnings);
  for (int i = 0; i < 100; ++i) {
    const double time_s = seconds(samples().value().time);
    if (i < 20) continue;
    EXPECT_NEAR(time_s, 0.005 * (i + 1), 1e-4);
  }
}

TEST(DustIntensity, FollowsTheScaleOfTheLidar) {
  const auto for_surfaces_of = [](float intensity) {
    LidarScan scan{.points = std::vector<LidarPoint>(50, {{4, 0, 0}, intensity})};
    scan.points.resize(80, {{1, 0, 0}, 0.01F});
    return dust_intensity_for([&] { return scan; }, 30);
  };
  EXPECT_EQ(for_surfaces_of(200), 30);
  EXPECT_EQ(for_surfaces_of(0.5), 0.375);
  EXPECT_EQ(for_surfaces_of(0), std::nullopt);
}

}  // namespace
}  // namespace myotis
