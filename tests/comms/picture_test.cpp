#include <gtest/gtest.h>

#include "myotis/comms/radio_frame.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

Hypothesis pictured_hypothesis(HypothesisId id, std::size_t picture_bytes) {
  WireBytes bytes(picture_bytes);
  for (Random random(id, picture_bytes); std::uint8_t & byte : bytes) byte = random.bits();
  Hypothesis hypothesis = sample_hypothesis(id);
  hypothesis.picture = std::make_shared<const WireBytes>(std::move(bytes));
  return hypothesis;
}

bool shows(const NetworkNode& node, const Hypothesis& sent) {
  return std::ranges::any_of(node.team_hypotheses(), [&](const SharedHypothesis& shared) {
    return shared.hypothesis.id == sent.id && shared.hypothesis.picture && *shared.hypothesis.picture == *sent.picture;
  });
}

TEST(PictureDelivery, CrossesLossyHopsAndABetterOneReplacesItWhole) {
  RadioTeam team(4);
  team.link_chain(0.6);
  const Hypothesis first = pictured_hypothesis(1, kMaxPictureBytes);
  const Hypothesis neighbour = pictured_hypothesis(2, 1);
  team.nodes[3].publish(first);
  team.nodes[3].publish(neighbour);
  ASSERT_LT(team.run_until(120, [&] { return shows(team.nodes[0], first) && shows(team.nodes[0], neighbour); }), 60);

  Hypothesis better = pictured_hypothesis(1, 500);
  better.detections *= 2;
  team.nodes[3].publish(better);
  team.each_tick = [&] { EXPECT_TRUE(shows(team.nodes[0], first) || shows(team.nodes[0], better)); };
  ASSERT_LT(team.run_until(120, [&] { return shows(team.nodes[0], better); }), 60);

  team.run(30);
  team.bytes_sent = 0;
  team.run(10);
  EXPECT_LT(team.bytes_sent / 40, 65U) << "only heartbeats remain";
}

/// Two UAVs come into range at 10 kbit/s with seven hypotheses each, and 20 s later find one more.
struct NarrowDelivery {
  double first_s = 0;
  double later_s = 0;
  double pictures_s = 0;

  NarrowDelivery(std::uint64_t seed, bool pictures) {
    RadioTeam team(3, seed);
    team.bits_per_s = 10'000;
    team.link_all(0.7);
    const auto publish = [&](int uav, HypothesisId id) {
      team.nodes[uav].publish(pictures ? pictured_hypothesis(id, 600) : sample_hypothesis(id));
    };
    for (HypothesisId id = 1; id <= 14; ++id) publish(id <= 7 ? 1 : 2, id);
    const std::vector<SharedHypothesis>& known = team.nodes[0].team_hypotheses();
    first_s = team.run_until(60, [&] { return known.size() == 14; });
    team.run(20);
    publish(1, 15);
    later_s = team.run_until(60, [&] { return known.size() == 15; });
    const auto has_picture = [](const SharedHypothesis& shared) { return shared.hypothesis.picture != nullptr; };
    if (pictures) pictures_s = 20 + team.run_until(600, [&] { return std::ranges::all_of(known, has_picture); });
  }
};

TEST(PictureDelivery, DoesNotDelayHypothesesOnANarrowChannel) {
  constexpr int kSeeds = 60;
  double first_delay_s = 0;
  double later_delay_s = 0;
  double pictures_s = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const NarrowDelivery with(seed, true);
    const NarrowDelivery without(seed, false);
    first_delay_s += (with.first_s - without.first_s) / kSeeds;
    later_delay_s += (with.later_s - without.later_s) / kSeeds;
    pictures_s += with.pictures_s / kSeeds;
  }
  RecordProperty("first_delay_s", std::to_string(first_delay_s));
  RecordProperty("later_delay_s", std::to_string(later_delay_s));
  RecordProperty("pictures_s", std::to_string(pictures_s));
  // The two runs of a seed lose different packets.
  EXPECT_LT(first_delay_s, 0.2);
  EXPECT_LT(later_delay_s, 0.2);
  EXPECT_LT(pictures_s, 200);
}

TEST(PictureDelivery, WaitsUntilTheNeighbourHasTheHypothesis) {
  NetworkNode base(kBaseId);
  NetworkNode uav(1);
  uav.publish(pictured_hypothesis(1, 500));
  for (int tick = 0; tick < 200; ++tick) {
    const Time now = time_at(0.1 * tick);
    while (const auto packet = base.next_packet(now)) uav.on_packet(now, *packet);
    while (const auto packet = uav.next_packet(now)) {
      const std::vector<RadioRecord> records = decode_frame(*packet).value().records;
      for (const RadioRecord& record : records) {
        EXPECT_TRUE(record.key.kind != RecordKind::kPicture || !base.team_hypotheses().empty());
      }
      if (records.empty() || tick > 100) base.on_packet(now, *packet);
    }
  }
  EXPECT_TRUE(shows(base, pictured_hypothesis(1, 500)));
}

}  // namespace
}  // namespace myotis
