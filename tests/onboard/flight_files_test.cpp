#include "myotis/io/recording/recording.h"
#include "myotis/io/text_file.h"
#include "myotis/onboard/flight_log.h"
#include "myotis/onboard/hand_back.h"
#include "myotis/onboard/saved_state.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

/// Ten seconds of an IMU, and of scans of 20 kB. Gives the journal's lines.
std::vector<JournalLine> log_ten_seconds(const std::filesystem::path& file, double mb_per_s,
                                         std::uintmax_t reserve_bytes = 0) {
  Journal journal;
  FlightLog log(file, "red", {}, mb_per_s, journal, reserve_bytes);
  for (int step = 1; step <= 1000; ++step) {
    const Time now = time_at(0.01 * step);
    log.offer(ImuSample{now});
    if (step % 10 != 0) continue;
    log.offer(LidarScan{now - duration_of(0.1), now, std::vector(1000, LidarPoint{Vec3f(1, 2, 3)})});
    log.write(now, {});
  }
  log.close(time_at(10));
  std::size_t read = 0;
  return journal.since(read);
}

std::pair<std::size_t, std::size_t> scans_and_imu_samples_in(const std::filesystem::path& file) {
  Warnings warnings;
  const Recording recording = open_recording(file, {}, warnings);
  return {recording.clouds.count, recording.imu.value().count};
}

TEST(FlightLog, KeepsToItsRateByLeavingOutScansAndNeverTheImu) {
  const ScratchFolder folder;
  EXPECT_THAT(log_ten_seconds(folder / "all.mcap", 1), testing::IsEmpty());
  EXPECT_THAT(scans_and_imu_samples_in(folder / "all.mcap"), testing::Pair(100, 1000));
  log_ten_seconds(folder / "half.mcap", 0.136);
  EXPECT_THAT(scans_and_imu_samples_in(folder / "half.mcap"),
              testing::Pair(testing::AllOf(testing::Gt(48), testing::Lt(58)), 1000));
  log_ten_seconds(folder / "none.mcap", 0);
  EXPECT_FALSE(exists(folder / "none.mcap"));
}

TEST(FlightLog, EndsWithOneWarningWhenTheDiskIsFull) {
  const auto one_warning = testing::ElementsAre(testing::Field(&JournalLine::text, testing::HasSubstr("No space")));
  const ScratchFolder folder;
  EXPECT_THAT(log_ten_seconds(folder / "short.mcap", 1, UINTMAX_MAX), one_warning);
  EXPECT_THAT(scans_and_imu_samples_in(folder / "short.mcap"), testing::Pair(1, 10));
  EXPECT_THAT(log_ten_seconds("/dev/full", 1), one_warning);
}

TEST(SavedState, ComesBackAndIsNeverTakenForFreshWhenDamaged) {
  const ScratchFolder folder;
  EXPECT_FALSE(read_saved_state(folder / "state").has_flown);
  write_saved_state(folder / "state", {true, {1, 2, 3}, {0, 255, 7}});
  const SavedState state = read_saved_state(folder / "state");
  EXPECT_TRUE(state.has_flown);
  EXPECT_EQ(state.position, Vec3(1, 2, 3));
  EXPECT_THAT(state.network, testing::ElementsAre(0, 255, 7));

  std::string bytes = read_file_bytes(folder / "state");
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THAT(complaint_of([&] { read_saved_state(folder.write("cut", bytes.substr(0, size))); }),
                testing::HasSubstr("damaged"));
  }
  bytes[8] = 2;
  EXPECT_THAT(complaint_of([&] { read_saved_state(folder.write("newer", bytes)); }),
              testing::HasSubstr("newer Myotis"));
}

TEST(HandBack, GivesTheSamplesOfAKilledProcessAndTheRecordOfOneThatEnded) {
  const ScratchFolder folder;
  HandBackWriter writer(folder / "file");
  writer.add(std::vector<ControlSample>{{{.position = {1, 2, 3}}, 0.5}, {}});
  EXPECT_EQ(read_hand_back(folder / "file").samples.size(), 2);
  UavRecord record;
  record.events = {{.text = "landing"}};
  record.cell_m = 0.2;
  record.landing_spots = {{4, 5, 6}};
  writer.finish(record, {7});
  const HandBack back = read_hand_back(folder / "file");
  EXPECT_EQ(back.samples.at(0).state.position, Vec3(1, 2, 3));
  EXPECT_EQ(back.record.events.at(0).text, "landing");
  EXPECT_EQ(back.record.landing_spots.at(0), Vec3(4, 5, 6));
  EXPECT_EQ(back.cpu_s[0], 7);
}

}  // namespace
}  // namespace myotis
