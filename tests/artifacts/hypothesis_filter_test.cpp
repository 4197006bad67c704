#include "myotis/artifacts/hypothesis_filter.h"

#include <gtest/gtest.h>

#include <set>

#include "tests/artifacts/corridor_scene.h"

namespace myotis {
namespace {

using enum ArtifactClass;

void see(HypothesisFilter& filter, double time_s, ArtifactClass kind, const Vec3& position, double size_fit = 1) {
  const LocatedDetection detection{kind, 0.8, position, 0.09 * Mat3::Identity(), Vec3(time_s, 0, 0), size_fit};
  filter.update(time_at(time_s), {&detection, 1});
}

TEST(HypothesisFilter, ConfirmsAtTheFourthDetectionAndKeepsTheGlimpsesId) {
  HypothesisFilter filter;
  see(filter, 1, kDrill, {5.1, 0, 0});
  see(filter, 2, kRope, {4.9, 0, 0});
  see(filter, 3, kDrill, {5, 0.1, 0});
  EXPECT_TRUE(filter.take_changed().empty());
  const HypothesisId id = filter.glimpses(time_at(3)).at(0).hypothesis.id;

  see(filter, 4, kDrill, {5, -0.1, 0});
  const auto changed = filter.take_changed();
  ASSERT_EQ(changed.size(), 1U);
  EXPECT_EQ(changed[0].id, id);
  EXPECT_EQ(changed[0].detections, 4);
  EXPECT_DOUBLE_EQ(changed[0].classes[static_cast<std::size_t>(kDrill)], 0.75);
  EXPECT_NEAR(changed[0].confidence, 0.8, 1e-9);
  EXPECT_LT((changed[0].position - Vec3(5, 0, 0)).norm(), 1e-6);
  EXPECT_NEAR(changed[0].covariance(0, 0), 0.09 / 4, 1e-6);
  EXPECT_EQ(changed[0].last_seen, time_at(4));
  EXPECT_EQ(changed[0].seen_from, Vec3(4, 0, 0));
  EXPECT_TRUE(filter.glimpses(time_at(4)).empty());
  EXPECT_TRUE(filter.take_changed().empty());

  see(filter, 1000, kDrill, {6.3, 0, 0});
  EXPECT_EQ(filter.take_changed().at(0).id, id);
}

TEST(HypothesisFilter, BoxesOfTheWrongSizeConfirmOnlyIfTheyPersist) {
  HypothesisFilter filter;
  for (int i = 0; i < 6; ++i) see(filter, i, kVent, {5, 0, 0}, 0);
  EXPECT_TRUE(filter.confirmed().empty());
  for (int i = 6; i < 10; ++i) see(filter, i, kVent, {5, 0, 0}, 0);
  EXPECT_EQ(filter.confirmed().size(), 1U);
}

TEST(HypothesisFilter, BoxesOfTheWrongSizeNeverConfirmFromOneStandpoint) {
  // A backpack far ahead, whose rays end on the floor just before a UAV on its pad.
  HypothesisFilter filter;
  const LocatedDetection detection{kBackpack, 0.8, {2, 0, 0}, 0.09 * Mat3::Identity(), {0, 0, 0.16}, 0};
  for (int frame = 0; frame < 100; ++frame) filter.update(time_at(0.2 * frame), {&detection, 1});
  filter.update(time_at(40), {});
  EXPECT_TRUE(filter.confirmed().empty());
}

TEST(HypothesisFilter, GlimpsesAreRankedAndExpire) {
  HypothesisFilter filter;
  see(filter, 1, kDrill, {0, 9, 0}, 0.1);
  see(filter, 2, kRope, {9, 0, 0});
  see(filter, 3, kRope, {9, 0, 0});
  const auto glimpses = filter.glimpses(time_at(3));
  ASSERT_EQ(glimpses.size(), 2U);
  EXPECT_EQ(glimpses[0].hypothesis.kind(), kRope);
  EXPECT_GT(glimpses[0].plausibility, 0.9);
  EXPECT_LT(glimpses[1].plausibility, 0.05);
  EXPECT_EQ(filter.glimpses(time_at(62)).size(), 1U);
}

TEST(HypothesisFilter, FalseBoxesOfWholeFlightsDoNotConfirmAndFewAreWorthALook) {
  int false_boxes = 0;
  std::size_t worth_a_look = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    CorridorScene scene({}, seed);
    std::set<HypothesisId> tempting;
    for (int second = 0; second < 1500; ++second) {
      // It hovers for one minute in five.
      const double x = second % 300 < 60 ? 300 * (second / 300) : second;
      scene.fly(x, second % 300 < 60 ? x : x + 1, 1);
      for (const Glimpse& glimpse : scene.filter.glimpses(scene.now)) {
        if (glimpse.plausibility >= Glimpse::kWorthALook) tempting.insert(glimpse.hypothesis.id);
      }
    }
    EXPECT_TRUE(scene.filter.confirmed().empty()) << "seed " << seed;
    EXPECT_LT(scene.filter.glimpses(scene.now).size(), 30U);
    false_boxes += scene.false_boxes;
    worth_a_look += tempting.size();
  }
  RecordProperty("false_boxes", false_boxes);
  RecordProperty("worth_a_look", static_cast<int>(worth_a_look));
  EXPECT_LT(worth_a_look, 0.04 * false_boxes);
}

/// Whether each artifact got one hypothesis, of its class and within a metre, on a flight past them and back.
bool finds_each_once(const std::vector<CorridorScene::Artifact>& artifacts, std::uint64_t seed) {
  CorridorScene scene(artifacts, seed);
  scene.fly(0, 14, 7);
  scene.fly(14, 14, 20);
  scene.fly(14, 40, 13);
  scene.fly(40, 0, 20);
  const auto found = scene.filter.confirmed();
  return found.size() == artifacts.size() && std::ranges::all_of(artifacts, [&](const auto& artifact) {
           return std::ranges::any_of(found, [&](const Hypothesis& hypothesis) {
             return hypothesis.kind() == artifact.kind && (hypothesis.position - artifact.position).norm() < 1;
           });
         });
}

TEST(HypothesisFilter, OneArtifactBecomesOneHypothesis) {
  for (std::uint64_t seed = 0; seed < 180; ++seed) {
    const auto kind = static_cast<ArtifactClass>(seed % kArtifactClassCount);
    Random random(seed);
    const Vec3 position{random.uniform(16, 26), random.uniform(-1.3, 1.3), 0};
    EXPECT_TRUE(finds_each_once({{kind, position}}, seed)) << "seed " << seed;
  }
}

TEST(HypothesisFilter, ASecondLookTellsALookAlikeFromAnArtifact) {
  std::array<int, 2> confirmed{};
  for (std::uint64_t seed = 0; seed < 360; ++seed) {
    const bool genuine = seed % 2 == 0;
    const auto kind = static_cast<ArtifactClass>(seed / 2 % kArtifactClassCount);
    CorridorScene scene({{kind, {20, 0.3, 0}, genuine ? 0.7 : 0.2}}, seed);
    scene.fly(0, 19.6, 10);
    scene.fly(19.6, 19.6, 4);
    scene.fly(19.6, 50, 15);
    confirmed.at(genuine ? 1 : 0) += static_cast<int>(!scene.filter.confirmed().empty());
  }
  RecordProperty("look_alikes_confirmed", confirmed[0]);
  EXPECT_LT(confirmed[0], 18) << "of 180";
  EXPECT_EQ(confirmed[1], 180);
}

TEST(HypothesisFilter, WhatIsSeldomBoxedFromAfarAndNeverSeenCloseIsConfirmedInTheEnd) {
  CorridorScene scene({{kSurvivor, {20, 0, 0}, 0.2}}, 1);
  scene.fly(10, 10, 6);
  EXPECT_TRUE(scene.filter.confirmed().empty());
  scene.fly(10, -10, 10);
  EXPECT_EQ(scene.filter.confirmed().size(), 1U);
}

TEST(HypothesisFilter, ArtifactsTwoToFiveMetresApartStayApart) {
  for (std::uint64_t seed = 0; seed < 180; ++seed) {
    Random random(seed);
    const auto kind = static_cast<ArtifactClass>(seed % kArtifactClassCount);
    const auto other = seed % 2 == 0 ? kind : static_cast<ArtifactClass>(random.index(kArtifactClassCount));
    const Vec3 position{random.uniform(16, 22), random.uniform(-1.3, 1.3), 0};
    const Vec3 gap{seed % 4 < 2 ? 2 : random.uniform(2, 5), 0, 0};
    EXPECT_TRUE(finds_each_once({{kind, position}, {other, position + gap}}, seed)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace myotis
