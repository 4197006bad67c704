#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/recording/packets/ouster.h"
#include "tests/io/sample_packets.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Packets : public testing::Test {
 protected:
  template <class Value>
  static std::vector<Value> all_of(const Track<Value>& track) {
    std::vector<Value> values;
    for (const Stream<Value> next = track.open(); std::optional<Value> value = next();)
      values.push_back(std::move(*value));
    return values;
  }

  Recording open(const std::filesystem::path& file, const TopicChoice& topics = {}) {
    return open_recording(file, topics, warnings_);
  }

  /// One sweep of legacy packets as large as a real sensor's, so that they are cut into fragments.
  std::filesystem::path write_ouster_capture(const std::string& name) const {
    std::string packet;
    for (std::uint16_t column = 0; column < 16; ++column) {
      ByteWriter bytes;
      bytes.put(std::uint64_t{1000} * column, column, std::uint16_t{3}, 0);
      for (int beam = 0; beam < 16; ++beam) bytes.put(2000, 0, 0);
      packet += bytes.put(-1).bytes();
    }
    const std::string imu = ByteWriter().put(1L, 2L, 3L, 0.0F, 0.0F, 1.0F, 180.0F, 0.0F, 0.0F).bytes();
    return folder_.write(name, pcap_of({{7502, packet}, {53, "noise"}, {7503, imu}}));
  }

  static std::string metadata_of_beams(int beams) {
    const std::string angles = fmt::format("[{}]", fmt::join(std::vector(beams, 0), ","));
    return fmt::format(R"({{"beam_altitude_angles": {0}, "beam_azimuth_angles": {0}, "lidar_mode": "16x10"}})", angles);
  }

  ScratchFolder folder_;
  Warnings warnings_;
};

TEST_F(Packets, EachOusterProfileGivesTheSamePoints) {
  for (const std::string profile :
       {"LEGACY", "RNG15_RFL8_NIR8", "RNG19_RFL8_SIG16_NIR16", "RNG19_RFL8_SIG16_NIR16_DUAL"}) {
    SCOPED_TRACE(profile);
    const std::vector packets{ouster_packet(profile, 7, 0), ouster_packet(profile, 7, 2), std::string("cut"),
                              ouster_packet(profile, 8, 0), ouster_packet(profile, 7, 2), ouster_packet(profile, 8, 2)};
    const auto source = [&, next = 0U]() mutable {
      return next < packets.size() ? std::optional(RawPacket{Time(), packets[next++]}) : std::nullopt;
    };
    const Stream<LoggedCloud> sweeps =
        sweeps_of(source, make_ouster_decoder(parse_ouster_metadata(ouster_json(profile), "a.json")), "a", warnings_);
    EXPECT_EQ(sweeps().value().stamp, time_at(0.7));
    const PointCloud cloud = sweeps().value().cloud;
    EXPECT_FALSE(sweeps());
    ASSERT_EQ(cloud.positions.size(), 8);
    EXPECT_TRUE(cloud.positions[0].isApprox(Vec3f(-2, 0, 0.03618))) << "it starts at the cable";
    EXPECT_TRUE(cloud.positions[3].isApprox(Vec3f(0, std::sqrt(3), 1.03618))) << "and turns clockwise";
    EXPECT_DOUBLE_EQ(cloud.times[7], 0.075);
    EXPECT_THAT(cloud.intensities, testing::Each(50));
  }
  EXPECT_THAT(warnings_.texts(), ElementsAre(HasSubstr("the size"), HasSubstr("already ended")));
}

TEST_F(Packets, AnOustersCaptureIsReadWithItsImuOnceItsMetadataIsFound) {
  const std::filesystem::path capture = write_ouster_capture("walk.pcap");
  const auto complaint = [&] { return complaint_of([&] { open(capture); }); };
  folder_.write("other.json", metadata_of_beams(32));
  EXPECT_THAT(complaint(), testing::AllOf(HasSubstr("beside it as walk.json"), HasSubstr("packets of 6464 bytes")));
  folder_.write("a.json", metadata_of_beams(16));
  EXPECT_EQ(complaint(), "no complaint");
  EXPECT_THAT(warnings_.texts(), ElementsAre(HasSubstr("a.json: is taken for")));
  folder_.write("b.json", metadata_of_beams(16));
  EXPECT_THAT(complaint(), HasSubstr("b.json: would fit"));
  folder_.write("walk.json", metadata_of_beams(16));

  const Recording recording = open(capture);
  EXPECT_EQ(recording.clouds.name, "192.0.2.1:7502");
  EXPECT_EQ(all_of(recording.clouds).at(0).cloud.positions.size(), 256);
  const LoggedImu imu = all_of(recording.imu.value()).at(0);
  EXPECT_EQ(imu.log_time, time_at(100.05));
  EXPECT_TRUE(imu.angular_velocity.isApprox(Vec3(kPi, 0, 0)));
  EXPECT_TRUE(imu.acceleration.isApprox(Vec3(0, 0, 9.80665)));
  EXPECT_TRUE(recording.T_imu_lidar.value().translation().isApprox(Vec3(-0.006253, 0.011775, -0.007645)));
  EXPECT_FALSE(open(capture, {.imu = "none"}).imu);
}

TEST_F(Packets, OusterMetadataKnowsItsSensorsPackets) {
  const std::string profile = "RNG15_RFL8_NIR8";
  const auto fits = [&](const std::string& more) {
    return parse_ouster_metadata(ouster_json(profile, more), "a.json")
        .has_serial_number_of(ouster_packet(profile, 1, 0));
  };
  EXPECT_EQ(fits(R"("prod_sn":"77",)"), true);
  EXPECT_EQ(fits(R"("prod_sn":"78",)"), false);
  EXPECT_THAT(complaint_of([] { parse_ouster_metadata(ouster_json("NEW"), "a.json"); }),
              HasSubstr("'NEW' is not read"));
}

TEST_F(Packets, AVlp16sCaptureIsCutIntoSweepsAcrossTheHourAndReadAsFarAsItGoes) {
  std::vector<std::pair<int, std::string>> datagrams;
  for (std::uint32_t i = 3; i < 13; ++i) {
    datagrams.emplace_back(2368,
                           vlp16_packet(90 * static_cast<int>(i % 4), (3'599'850'000 + 25'000 * i) % 3'600'000'000));
  }
  const std::string capture = pcap_of(datagrams);
  const std::vector<LoggedCloud> sweeps = all_of(open(folder_.write("a.pcap", capture)).clouds);
  ASSERT_EQ(sweeps.size(), 2) << "without the slivers at either end";
  EXPECT_EQ(sweeps[0].stamp, time_at(100.025));
  const PointCloud& cloud = sweeps[0].cloud;
  ASSERT_EQ(cloud.positions.size(), 96);
  EXPECT_LT((cloud.positions[24] - Vec3f(0, -2, 0.035)).norm(), 0.001);
  EXPECT_NEAR(cloud.times.back(), 0.075 + 23 * 55.296e-6 + 2.304e-6, 1e-9);
  EXPECT_EQ(all_of(open(folder_.write("a.pcap", capture.substr(0, capture.size() - 9))).clouds).size(), 2);
  EXPECT_THAT(warnings_.texts(), ElementsAre(HasSubstr("using what can be read")));
}

TEST_F(Packets, OfOtherLidarsAreRefusedWithAWayToConvertThem) {
  for (const auto& [packet, maker] :
       {std::pair(vlp16_packet(0, 0, 0x28), "another Velodyne"), std::pair(std::string("\xee\xff\6\1"), "a Hesai")}) {
    const std::filesystem::path capture = folder_.write("a.pcap", pcap_of({{2368, packet}}));
    EXPECT_THAT(complaint_of([&] { open(capture); }), testing::AllOf(HasSubstr(maker), HasSubstr("ROS driver")));
  }
}

TEST_F(Packets, PublicOusterLogsGiveWholeSweeps) {
  struct Log {
    std::string name;
    std::size_t sweeps;
    double sweep_s;
    bool imu;
  };
  for (const Log& log :
       {Log{"OS-0-128-U1_v2.3.0_1024x10.pcap", 1, 0.1, true}, Log{"OS-1-128_v2.3.0_1024x10_lb_n3.pcap", 3, 0.1, true},
        Log{"OS-2-32-U0_v2.0.0_1024x10.pcap", 1, 0.05, false}, Log{"512x10_raw.bag", 1, 0.1, true}}) {
    const std::filesystem::path file = public_data("formats/ouster/" + log.name);
    if (!exists(file)) GTEST_SKIP() << file << " is missing";
    SCOPED_TRACE(log.name);
    const Recording recording = open(file);
    EXPECT_EQ(recording.clouds.count, log.sweeps);
    EXPECT_NEAR(all_of(recording.clouds).at(0).cloud.times.back(), log.sweep_s, 0.005);
    ASSERT_EQ(recording.imu.has_value(), log.imu);
    if (log.imu) {
      EXPECT_NEAR(all_of(*recording.imu).at(0).acceleration.norm(), kGravityMps2, 1.5);
    }
  }
  EXPECT_THAT(warnings_.texts(), testing::IsEmpty());
}

TEST_F(Packets, APublicVlp16BagGivesThePointsThatNebulaDoes) {
  const std::filesystem::path folder = public_data("formats/velodyne");
  if (!exists(folder)) GTEST_SKIP() << folder << " is missing";
  const std::vector<LoggedCloud> sweeps = all_of(open(folder / "vlp16").clouds);
  ASSERT_EQ(sweeps.size(), 4);
  const std::vector<Vec3f> theirs = read_pcd_file(folder / "vlp16_decoded.pcd").positions;
  double best_share = 0;
  for (const LoggedCloud& sweep : sweeps) {
    constexpr std::size_t kStep = 97;
    const std::vector<Vec3f>& ours = sweep.cloud.positions;
    double matched = 0;
    for (std::size_t i = 0; i < theirs.size(); i += kStep) {
      matched += std::ranges::any_of(ours, [&](const Vec3f& point) { return (point - theirs[i]).norm() < 0.003; });
    }
    best_share = std::max(best_share, matched * kStep / theirs.size());
  }
  EXPECT_GT(best_share, 0.9);
}

}  // namespace
}  // namespace myotis
