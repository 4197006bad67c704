#include <gtest/gtest.h>

#include <deque>

#include "myotis/sim/radio/radio_channel.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

double loss_between(const World& world, const Vec3& a, const Vec3& b) {
  LinkLosses losses(world, RadioSettings(), 2);
  losses.update({a, b});
  return losses.loss_db(0, 1);
}

double stated_loss_db(double length_m, double bending_deg) { return 40 + 25 * std::log10(length_m) + bending_deg / 9; }

/// A corridor 3 m wide and high around a square block of rock.
std::vector<Box> ring_corridor(double side_m) {
  return {Box(Vec3(-3, -3, 0), Vec3(side_m + 3, side_m + 3, 3)), Box(Vec3(0, 0, -1), Vec3(side_m, side_m, 4))};
}

TEST(LinkLosses, FollowThePassageRoundItsCorners) {
  const World world = world_of_boxes(ring_corridor(200));
  EXPECT_NEAR(loss_between(world, {-1.5, 0, 1}, {-1.5, 200, 1}), stated_loss_db(200, 0), 1e-6);
  EXPECT_NEAR(loss_between(world, {-1.5, 60, 1}, {60, -1.5, 1}), stated_loss_db(120, 87), 1);
  EXPECT_NEAR(loss_between(world, {-1.5, 50, 1}, {201.5, 50, 1}), stated_loss_db(300, 177), 1.5);
}

TEST(LinkLosses, FindADoorButDoNotPassRock) {
  World world = world_of_boxes({test_room(), Box(Vec3(0, -7, -1), Vec3(0.2, 3, 5)),
                                Box(Vec3(0, 4, -1), Vec3(0.2, 7, 5)), Box(Vec3(0, 3, 2), Vec3(0.2, 4, 5))});
  LinkLosses losses(world, RadioSettings(), 2);
  losses.update({Vec3(-6, -3, 1), Vec3(6.2, -3, 1)});
  EXPECT_NEAR(losses.loss_db(1, 0), stated_loss_db(17.2, 90), 1.5);
  world.add(mesh_of_box({Vec3(-1, 2, -1), Vec3(1, 5, 3)}));
  losses.update({Vec3(-6, -3, 1), Vec3(6.2, -3, 1)});
  EXPECT_EQ(losses.loss_db(1, 0), INFINITY);
}

TEST(LinkLosses, PassOverAWallInTheOpen) {
  const World world =
      world_of_boxes({Box(Vec3(-5000, -5000, -1), Vec3(5000, 5000, 0)), Box(Vec3(0, -200, 0), Vec3(1, 200, 11))});
  EXPECT_NEAR(loss_between(world, {-10, 0, 1}, {11, 0, 1}), stated_loss_db(29.3, 90), 3);
}

/// Radios along a line in the open, some of which always have a packet to send.
struct TestChannel {
  struct Talker {
    bool talks = false;
    int heard = 0;

    std::optional<Packet> next_packet(Time /*now*/) const { return talks ? std::optional(Packet(1000)) : std::nullopt; }
    void on_packet(Time /*now*/, std::span<const std::uint8_t> /*packet*/) { ++heard; }
  };

  std::deque<Talker> radios;
  std::vector<std::uint64_t> bytes_sent;

  /// Runs for 20 s.
  TestChannel(const RadioSettings& settings, const std::vector<std::pair<double, bool>>& places_m_and_talks) {
    std::vector<RadioPort> ports;
    std::vector<std::optional<Vec3>> antennas;
    for (const auto& [place_m, talks] : places_m_and_talks) {
      ports.push_back(RadioPort::of(radios.emplace_back(Talker{talks})));
      antennas.emplace_back(Vec3(place_m, 0, 0));
    }
    const World world;
    LinkLosses losses(world, settings, ports.size());
    losses.update(antennas);
    RadioChannel channel(settings, ports, Random(1));
    for (int i = 0; i < 200; ++i) channel.exchange(time_at(i * 0.1), time_at((i + 1) * 0.1), losses);
    bytes_sent = channel.bytes_sent();
  }
};

TEST(RadioChannel, LosesHalfAt300Metres) {
  const TestChannel channel({}, {{0, true}, {50, false}, {302, false}, {398, false}, {1000, false}});
  EXPECT_EQ(channel.bytes_sent[0], 20 * 125000);
  EXPECT_NEAR(channel.radios[1].heard, 2490, 5);
  EXPECT_NEAR(channel.radios[2].heard, 0.5 * 2490, 80);
  EXPECT_NEAR(channel.radios[3].heard, 0.16 * 2490, 60) << "one sigma of fading further";
  EXPECT_EQ(channel.radios[4].heard, 0);
  EXPECT_NEAR(TestChannel({.extra_loss = 0.3}, {{0, true}, {5, false}}).radios[1].heard, 0.7 * 2490, 80);
}

TEST(RadioChannel, IsSharedFairlyByThoseInRangeOnly) {
  for (const double bitrate_bps : {1e6, 1e4}) {
    const TestChannel channel({.bitrate_bps = bitrate_bps}, {{0, true}, {250, true}, {500, true}, {5000, true}});
    const double all_bytes = 20 * bitrate_bps / 8;
    for (int i = 0; i < 3; ++i) EXPECT_NEAR(channel.bytes_sent[i], all_bytes / 3, 1000) << i;
    EXPECT_NEAR(channel.bytes_sent[3], all_bytes, 1000);
  }
}

}  // namespace
}  // namespace myotis
