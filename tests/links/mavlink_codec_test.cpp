#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "myotis/links/mavlink/axes.h"
#include "myotis/links/mavlink/codec.h"

namespace myotis::mavlink {
namespace {

std::vector<std::uint8_t> frame_of(const Message& message) {
  Outbox outbox(1, 1);
  outbox.send(message);
  return outbox.take();
}

TEST(MavlinkCodec, WritesTheFramesThatNodeMavlinkWrites) {
  Outbox outbox(1, 191);
  outbox.send(Heartbeat{0, 18, 8, 0, 4, 3});
  EXPECT_EQ(fmt::format("{:02x}", fmt::join(outbox.take(), "")), "fd0900000001bf000000000000001208000403aec6");
  outbox.send(SetAttitudeTarget{1000, {1, 0, 0, 0}, {0.5, -0.25, 0.125}, 0.5, 1, 1, 128});
  EXPECT_EQ(fmt::format("{:02x}", fmt::join(outbox.take(), "")),
            "fd2700000101bf520000e80300000000803f0000000000000000000000000000003f000080be0000003e0000003f0101806cf1");
}

TEST(MavlinkCodec, StripsTrailingZerosAndFillsThemIn) {
  EXPECT_EQ(frame_of(Timesync{}).size(), 13U);
  const std::vector<std::uint8_t> bytes = frame_of(Timesync{5, 0});
  EXPECT_EQ(bytes.size(), 13U);
  const std::vector<Frame> frames = Parser().parse(bytes);
  ASSERT_EQ(frames.size(), 1U);
  EXPECT_EQ(std::get<Timesync>(frames[0].message).answered_ns, 5);
  EXPECT_EQ(std::get<Timesync>(frames[0].message).asked_ns, 0);
}

TEST(MavlinkCodec, LosesNoFrameToJunkCutFramesOrSplitting) {
  std::mt19937 random(1);
  std::vector<std::uint8_t> stream;
  constexpr int kFrames = 2000;
  for (int i = 1; i <= kFrames; ++i) {
    for (unsigned left = random() % 20; left > 0; --left) stream.push_back(random() % 3 == 0 ? 0xfd : random());
    const std::vector<std::uint8_t> cut = frame_of(HighresImu{.fields_updated = 1});
    stream.insert(stream.end(), cut.begin(), cut.begin() + random() % (cut.size() - 2));
    const std::vector<std::uint8_t> whole = frame_of(Timesync{i, -1});
    stream.insert(stream.end(), whole.begin(), whole.end());
  }
  stream.resize(stream.size() + 300);

  Parser parser;
  int count = 0;
  for (std::span<const std::uint8_t> rest = stream; !rest.empty();) {
    const std::size_t size = std::min<std::size_t>(random() % 70, rest.size());
    for (const Frame& frame : parser.parse(rest.first(size))) {
      ASSERT_EQ(std::get<Timesync>(frame.message).answered_ns, ++count);
    }
    rest = rest.subspan(size);
  }
  EXPECT_EQ(count, kFrames);
}

TEST(MavlinkCodec, RefusesAFrameWithAnyBitFlipped) {
  const std::vector<std::uint8_t> good = frame_of(Heartbeat{1, 2, 3, 4, 5, 3});
  for (std::size_t bit = 0; bit < 8 * good.size(); ++bit) {
    std::vector<std::uint8_t> bad = good;
    bad[bit / 8] ^= 1 << bit % 8;
    bad.resize(400);
    EXPECT_TRUE(Parser().parse(bad).empty()) << bit;
  }
}

TEST(MavlinkCodec, ExtractsWholeFramesUnchanged) {
  const std::vector<std::uint8_t> sync = frame_of(Timesync{1, 2}), odometry = frame_of(Odometry{.frame = 1});
  const auto joined = [](std::initializer_list<std::vector<std::uint8_t>> parts) {
    std::vector<std::uint8_t> all;
    for (const std::vector<std::uint8_t>& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
  };
  const std::vector<std::uint8_t> cut(odometry.begin(), odometry.end() - 1);
  std::vector<std::uint8_t> bytes = joined({odometry, sync, odometry, sync, cut});
  EXPECT_EQ(extract_frames(bytes, {Odometry::kId}), joined({odometry, odometry}));
  EXPECT_EQ(bytes, joined({sync, sync, cut}));
}

TEST(MavlinkAxes, FacingEastIsAYawOfNinetyDegreesAndNoseUpIsAPositivePitch) {
  const std::array<float, 4> east = ned_frd_of(Quat::Identity());
  EXPECT_NEAR(heading_of(Quat(east[0], east[1], east[2], east[3]).toRotationMatrix()), kPi / 2, 1e-6);
  const float half = 0.15F;
  const Vec3 nose = enu_flu_of({std::cos(half), 0, std::sin(half), 0}) * Vec3::UnitX();
  EXPECT_TRUE(nose.isApprox(Vec3(0, std::cos(2 * half), std::sin(2 * half)), 1e-6));
  EXPECT_EQ(flu_of({1, 2, -9}), Vec3(1, -2, 9));
}

}  // namespace
}  // namespace myotis::mavlink
