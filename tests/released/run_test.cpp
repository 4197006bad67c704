#include "myotis/campaign/campaign_run.h"
#include "myotis/io/child_process.h"
#include "myotis/io/recording/replay_settings.h"
#include "myotis/io/recording/time_series_files.h"
#include "tests/released/release_fixture.h"

namespace myotis {
namespace {

constexpr std::size_t kRecordedScans = 37;

template <class Value>
std::vector<Value> all_of_track(const Track<Value>& track) {
  std::vector<Value> values;
  for (const Stream<Value> next = track.open(); std::optional<Value> value = next();) values.push_back(*value);
  return values;
}

TEST_F(Release01, ARunsTrajectoriesOpen) {
  const std::vector<TimedPose> truth = read_tum_file(file("run/red/truth.tum"));
  ASSERT_EQ(truth.size(), 75U);
  EXPECT_EQ(truth.back().time, time_at(3.7));
  EXPECT_TRUE(truth.back().T_world_body.isApprox(
      make_pose({0.3123, 0.2066, 1.1583}, Quat(0.989969, 0.081934, -0.064499, 0.095336)), 1e-5));
  EXPECT_EQ(read_tum_file(file("run/red/estimate.tum")).size(), 38U);
  EXPECT_EQ(read_tum_file(file("replay/estimate.tum")).size(), kRecordedScans);
}

TEST_F(Release01, ARunsSummaryGivesACampaignItsMeasures) {
  folder_.write("0.1/team/fingerprint.txt", "unchanged\n");
  CampaignRun flown{.folder = file("team"), .fingerprint = "unchanged"};
  ASSERT_TRUE(flown.gather());
  Json measures;
  for (std::size_t i = 0; i < kCampaignMeasures.size(); ++i) {
    measures[std::string(kCampaignMeasures[i].key)] = flown.measures->at(i).value_or(NAN);
  }
  EXPECT_EQ(losses(measures, yaml_document("{score: 1, artifacts: 2, crashes: 0, landed: 1, landed_away: 0, stalls: 0,"
                                           " flight_s: 28.24, distance_m: 32.073, drift_max_m: 0.015, explored: 0.506,"
                                           " flight_s_per_cpu_s: 1.519, peak_memory_mb: 77}")),
            "");
}

TEST_F(Release01, ItsRunIsReplacedOnlyByForceAndByFilesOfTheSameLayout) {
  const std::filesystem::path released = "tests/released/0.1/run";
  std::vector<std::string> words{"simulate",
                                 file("scenarios/room.yaml"),
                                 "--out",
                                 file("run"),
                                 "--record",
                                 "--seed",
                                 "3",
                                 "--threads",
                                 "1",
                                 "--set",
                                 "duration_s=2",
                                 "--quiet"};
  ASSERT_EQ(run(words), 2);
  words.emplace_back("--force");
  ASSERT_EQ(run(words), 0) << errors_;

  const Json summary = json_document(file("run/summary.json"));
  EXPECT_EQ(summary["seed"], 3);
  EXPECT_EQ(losses(summary, json_document(released / "summary.json"), Likeness::kShape), "");
  for (const std::string table : {"reports.csv", "artifacts.csv", "red/events.csv"}) {
    const std::string rows = read_text_file(released / table);
    EXPECT_THAT(text("run/" + table), testing::StartsWith(rows.substr(0, rows.find('\n'))));
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(released)) {
    EXPECT_TRUE(exists(file("run") / entry.path().lexically_relative(released))) << entry;
  }
}

TEST_F(Release01, ARecordingGivesAllItsReadingsAndSettings) {
  Warnings warnings;
  const Recording recording = open_recording(file("run/red/recording.mcap"), {}, warnings);
  const std::vector<LoggedCloud> scans = all_of_track(recording.clouds);
  ASSERT_EQ(scans.size(), kRecordedScans);
  const PointCloud& last = scans.back().cloud;
  EXPECT_EQ(scans.back().stamp, time_at(3.6));
  ASSERT_EQ(last.positions.size(), 128U);
  EXPECT_TRUE(last.positions.back().isApprox(Vec3f(1.282522, -0.255110, 1.307648)));
  EXPECT_NEAR(last.intensities.at(127), 127.1076, 1e-3);
  EXPECT_NEAR(last.times.at(127), 0.1 * 31 / 32, 1e-6);

  const std::vector<LoggedImu> imu = all_of_track(recording.imu.value());
  ASSERT_EQ(imu.size(), 740U);
  EXPECT_EQ(imu.back().stamp, time_at(3.7));
  EXPECT_TRUE(imu.back().acceleration.isApprox(Vec3(-0.047133, 0.037827, 8.794564), 1e-5));
  EXPECT_TRUE(imu.back().angular_velocity.isApprox(Vec3(0.644617, 0.081173, -0.002610), 1e-5));
  EXPECT_THAT(warnings.texts(), testing::IsEmpty());

  const Json embedded = yaml_document(recording.settings);
  EXPECT_EQ(losses(embedded, yaml_document("{lidar: {columns: 32, rings: 4}, odometry: {cell_m: 0.9}}")), "");
  const ReplaySettings understood = read_replay_settings({}, recording.settings, {}, "recording.mcap");
  EXPECT_EQ(losses(yaml_document(replay_settings_text(understood)), embedded), "");
}

TEST_F(Release01, ARecordingReplaysToItsTakeOff) {
  ASSERT_EQ(run({"replay", file("run/red/recording.mcap"), "--out", file("replay"), "--force", "--truth",
                 file("run/red/truth.tum"), "--lidar-topic", "/red/points", "--imu-topic", "/red/imu", "--set",
                 "dense_map.cell_m=0.25", "-q"}),
            0)
      << errors_;
  const Json summary = json_document(file("replay/summary.json"));
  EXPECT_EQ(losses(summary, json_document("tests/released/0.1/replay/summary.json"), Likeness::kShape), "");
  EXPECT_EQ(summary["scans"], kRecordedScans);
  EXPECT_EQ(summary["localization"], "inertial");
  // In the frame of the recorded start, and by only 128 rays.
  const Vec3 end = read_tum_file(file("replay/estimate.tum")).back().T_world_body.translation();
  EXPECT_LT((end - read_tum_file(file("run/red/truth.tum")).back().T_world_body.translation()).norm(), 0.5);
}

TEST_F(Release01, ACampaignFliesTheSameRunsIntoTheSameTables) {
  const auto flies = [&](const std::string& campaign, const std::string& out) {
    return ChildProcess({MYOTIS_PROGRAM, "campaign", file(campaign), "--out", file(out), "--jobs", "1", "--scenarios",
                         file("scenarios")},
                        file("log"))
        .succeeds();
  };
  ASSERT_TRUE(flies("campaign/campaign.yaml", "again")) << text("log");
  for (const std::string table : {"results.csv", "means.csv"}) {
    EXPECT_EQ(losses(csv_document(text("again/" + table)), csv_document(text("campaign/" + table)), Likeness::kShape),
              "");
  }
  EXPECT_EQ(csv_document(text("again/results.csv")).size(), 3U);
  for (const std::string scenario : {"room", "far-base", "tunnel-30-3"}) {
    const Json summary = json_document(file("again/runs/" + scenario + "/brief/seed-4/summary.json"));
    EXPECT_EQ(losses(summary, yaml_document("{seed: 4, detector: modelled, simulated_s: 0.3}")), "") << scenario;
  }
  ASSERT_TRUE(flies("campaign/listed.yaml", "listed")) << text("log");
  EXPECT_EQ(json_document(file("listed/runs/room/brief/seed-7/summary.json"))["seed"], 7);
}

}  // namespace
}  // namespace myotis
