#include <fmt/format.h>

#include "myotis/core/random.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/bag/mcap_writer.h"
#include "myotis/io/recording/recording.h"
#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/text_file.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// Other people's writers made these; see tests/recordings.
std::filesystem::path sample_bag(const std::string& name) { return "tests/recordings/bags/" + name; }

std::size_t count_messages(const std::filesystem::path& path, Warnings& warnings) {
  std::size_t count = 0;
  for (BagReader reader(bag_files(path), "", warnings); reader.next();) ++count;
  return count;
}

void expect_sample_clouds(const Recording& recording) {
  const Stream<LoggedCloud> clouds = recording.clouds.open();
  for (int step = 0; step < 3; ++step) {
    const LoggedCloud logged = clouds().value();
    EXPECT_EQ(logged.stamp, time_at(100 + 0.1 * step));
    EXPECT_EQ(logged.log_time, time_at(101 + step));
    ASSERT_EQ(logged.cloud.positions.size(), 4U);
    for (int i = 0; i < 4; ++i) EXPECT_EQ(logged.cloud.positions[i], Vec3f(1 + i, step, 0.5));
    EXPECT_THAT(logged.cloud.intensities, testing::ElementsAre(0, 10, 20, 30));
    EXPECT_THAT(logged.cloud.times, testing::ElementsAre(0, 25e6, 50e6, 75e6));
  }
  EXPECT_FALSE(clouds());
}

TEST(Bag, EveryKindGivesTheSameCloudsImuAndTransform) {
  for (const std::string name : {"ros1-none.bag", "ros1-bz2.bag", "ros1-lz4.bag", "ros2-zstd.mcap", "ros2-livox.mcap",
                                 "ros2.db3", "split-mcap", "split-db3"}) {
    SCOPED_TRACE(name);
    Warnings warnings;
    const Recording recording = open_recording(sample_bag(name), {}, warnings);
    expect_sample_clouds(recording);
    EXPECT_EQ(recording.imu.value().count, 3U);
    const LoggedImu imu = recording.imu->open()().value();
    EXPECT_EQ(imu.angular_velocity, Vec3(0.1, 0.2, 0));
    EXPECT_EQ(imu.acceleration, Vec3(1, 2, 9.8));
    EXPECT_TRUE(imu.attitude.value().isApprox(Quat(0.8, 0, 0, 0.6)));
    EXPECT_TRUE(recording.T_imu_lidar.value().isApprox(make_pose({0.1, 0, -0.2}, Quat(0, 1, 0, 0))));
    EXPECT_THAT(warnings.texts(), testing::IsEmpty());
  }
}

TEST(Bag, SeveralLidarsNeedAFlag) {
  Warnings warnings;
  const auto open = [&](const TopicChoice& topics) {
    return open_recording(sample_bag("ros1-livox.bag"), topics, warnings);
  };
  EXPECT_THAT(complaint_of([&] { open({}); }),
              testing::AllOf(HasSubstr("--lidar-topic"), HasSubstr("/points"), HasSubstr("/livox/lidar")));
  EXPECT_THAT(complaint_of([&] { open({"/imu"}); }), HasSubstr("has no topic /imu"));
  const Recording livox = open({"/livox/lidar", "none"});
  expect_sample_clouds(livox);
  EXPECT_FALSE(livox.imu);
}

TEST(Bag, OneThatWasNeverClosedIsReadWithAWarning) {
  Warnings warnings;
  expect_sample_clouds(open_recording(sample_bag("ros1-unclosed.bag.active"), {}, warnings));
  EXPECT_THAT(warnings.texts(), testing::ElementsAre(HasSubstr("cut short")));
}

TEST(Bag, OneThatIsCutAnywhereGivesWhatIsLeftAndWarnsOfAnyLoss) {
  const ScratchFolder folder;
  for (const std::string name : {"ros1-none.bag", "ros1-lz4.bag", "ros2-zstd.mcap", "ros2-livox.mcap", "ros2.db3"}) {
    const std::string bytes = read_file_bytes(sample_bag(name));
    int partly_read = 0;
    for (std::size_t size = 16; size < bytes.size(); size += 61) {
      Warnings warnings;
      const std::size_t count = count_messages(folder.write(name, bytes.substr(0, size)), warnings);
      if (count < 7) {
        EXPECT_THAT(warnings.texts(), Contains(HasSubstr("cut short"))) << name << " at " << size;
      }
      partly_read += static_cast<int>(count > 0 && count < 7);
    }
    EXPECT_GT(partly_read, 0) << name;
  }
}

TEST(Bag, DamagedBytesGiveReadingsOrAnInputErrorAndNothingElse) {
  const ScratchFolder folder;
  Random random(1);
  for (const std::string name : {"ros1-none.bag", "ros1-bz2.bag", "ros2-zstd.mcap", "ros2-livox.mcap", "ros2.db3"}) {
    for (int trial = 0; trial < 150; ++trial) {
      std::string bytes = read_file_bytes(sample_bag(name));
      for (int i = 0; i < 8; ++i) bytes[random.index(bytes.size())] = static_cast<char>(random.bits());
      EXPECT_NO_THROW(complaint_of([&] {
        Warnings warnings;
        const Stream<LoggedCloud> clouds = open_recording(folder.write(name, bytes), {}, warnings).clouds.open();
        while (const auto logged = clouds()) EXPECT_LE(logged->cloud.positions.size(), 4U);
      }));
    }
  }
}

TEST(Bag, EachCloudIsTakenInItsOwnFrame) {
  const ScratchFolder folder;
  McapWriter writer(folder / "two.mcap");
  const Pose T_front_rear = level_pose({-0.5, 0, 0}, kPi);
  writer.write({"/tf_static", "tf2_msgs/TFMessage"}, Time(),
               encode_transforms(Time(), {{"front", "rear", T_front_rear}}));
  Time stamp = time_at(5);
  for (const std::string_view frame : {"front", "rear", "loose"}) {
    stamp += duration_of(0.1);
    writer.write({"/points", "sensor_msgs/PointCloud2"}, stamp,
                 encode_points(stamp, frame, std::vector{Vec3f(2, 0, 0)}));
  }
  writer.close();

  Warnings warnings;
  const Stream<LoggedCloud> clouds = open_recording(folder / "two.mcap", {}, warnings).clouds.open();
  EXPECT_EQ(clouds().value().cloud.positions.at(0), Vec3f(2, 0, 0));
  EXPECT_TRUE(clouds().value().cloud.positions.at(0).isApprox(Vec3f(-2.5, 0, 0)));
  EXPECT_FALSE(clouds());
  EXPECT_THAT(warnings.texts(), testing::ElementsAre(HasSubstr("frame 'loose' are left out")));
}

TEST(Bag, PublicBagsAreReadToTheirStatedCountsAndListTheirTopics) {
  if (!std::filesystem::exists(public_data("formats"))) GTEST_SKIP() << "no public data";
  const std::map<std::string, std::size_t> counts{{"example-bz2.bag", 8647},
                                                  {"tf_example.bag", 518},
                                                  {"nav2_turtlebot.mcap", 8197},
                                                  {"talker-db3", 20},
                                                  {"talker-mcap", 20}};
  for (const auto& [name, count] : counts) {
    Warnings warnings;
    const std::filesystem::path path = public_data("formats/" + name);
    EXPECT_EQ(count_messages(path, warnings), count);
    EXPECT_THAT(complaint_of([&] { open_recording(path, {}, warnings); }),
                HasSubstr(fmt::format("no point clouds among its {} messages; record a sensor_msgs/PointCloud2 or "
                                      "Livox CustomMsg topic. It has:\n  /",
                                      count)));
    EXPECT_THAT(warnings.texts(), testing::IsEmpty());
  }
}

}  // namespace
}  // namespace myotis
