#include <fstream>

#include "myotis/io/csv_file.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/replay/trajectory_error.h"
#include "tests/public_data.h"
#include "tests/replay/test_log.h"

namespace myotis {
namespace {

/// The maps take most of the time, and do not change the path.
ReplayOptions with_small_maps() {
  return {.overrides = {"dense_map.hit_range_m=5", "dense_map.free_range_m=3", "sphere_map.samples=10"}};
}

TEST(RealLoop, ComesBackToEveryPlaceThatItRevisits) {
  const std::filesystem::path folder = public_data("recordings/loop");
  if (!exists(folder)) GTEST_SKIP() << "no " << folder;
  Warnings warnings;
  const ReplayRecord replay =
      replay_recording(open_recording(folder, {}, warnings), folder, with_small_maps(), warnings);
  const auto pose = [&](double scan) { return replay.slam.corrected.at(std::lround(scan)).T_world_body; };
  for (const CsvRow& row : read_csv_file(folder / "revisits.csv", {"i", "j", "x", "y", "z"})) {
    const Vec3 found = pose(row.number("i", 1000)).inverse() * pose(row.number("j", 1000)).translation();
    EXPECT_LT((found - Vec3(row.number("x", 1000), row.number("y", 1000), row.number("z", 1000))).norm(), 0.2)
        << row.number("j", 1000);
  }
}

TEST(RealSessions, AreMergedThoughOneIsTurnedRound) {
  const std::filesystem::path folder = public_data("recordings/hku");
  if (!exists(folder)) GTEST_SKIP() << "no " << folder;
  JointReplay replay(with_small_maps());
  Warnings warnings;
  replay.add(open_recording(folder / "session1", {}, warnings), "first", warnings);
  const Recording second = open_recording(folder / "session2", {}, warnings);
  std::vector<LoggedCloud> clouds;
  for (const Stream<LoggedCloud> next = second.clouds.open(); std::optional<LoggedCloud> logged = next();) {
    for (Vec3f& point : logged->cloud.positions) point = Eigen::AngleAxisf(2.4F, Vec3f::UnitZ()) * point;
    clouds.push_back(std::move(*logged));
  }
  replay.add({.clouds = track_over("scans", clouds)}, "second", warnings);
  const MergeRecord merge = replay.finish();
  ASSERT_TRUE(merge.recordings.at(1).is_joined);

  Pose T_first_second;
  std::ifstream matrix(folder / "T_session1_session2.txt");
  for (double& value : T_first_second.matrix().reshaped<Eigen::RowMajor>()) matrix >> value;
  std::vector<TimedPose> truth = read_tum_file(folder / "session1/reference.tum");
  for (const auto& [time, pose] : read_tum_file(folder / "session2/reference.tum")) {
    truth.push_back({time, T_first_second * pose});
  }
  std::vector<TimedPose> path = merge.recordings[0].slam.corrected;
  std::ranges::copy(merge.recordings[1].slam.corrected, std::back_inserter(path));
  EXPECT_LT(trajectory_error(path, truth).value().rms_m, 0.15);
}

}  // namespace
}  // namespace myotis
