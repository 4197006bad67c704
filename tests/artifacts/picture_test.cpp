#include <gtest/gtest.h>

#include "myotis/artifacts/artifact_track.h"
#include "myotis/artifacts/hypothesis_filter.h"

namespace myotis {
namespace {

class PicturedFilter : public testing::Test {
 protected:
  static LocatedDetection box_of(ArtifactClass kind, double score, double range_m, double y = 0) {
    return {.kind = kind,
            .score = score,
            .position = {0, y, 0},
            .covariance = 0.09 * Mat3::Identity(),
            .seen_from = {range_m, y, 0},
            .picture = std::make_shared<const std::vector<std::uint8_t>>()};
  }

  void show(const std::vector<LocatedDetection>& image, int times = 1) {
    for (int i = 0; i < times; ++i) filter_.update(now_ += duration_of(0.2), image);
  }

  void expect_apart(const LocatedDetection& first, const LocatedDetection& second) const {
    const std::vector<Hypothesis> all = filter_.confirmed();
    ASSERT_EQ(all.size(), 2U);
    for (const LocatedDetection& box : {first, second}) {
      const auto own = std::ranges::find(all, box.kind, &Hypothesis::kind);
      ASSERT_NE(own, all.end()) << name_of(box.kind);
      EXPECT_EQ(own->picture, box.picture);
      EXPECT_DOUBLE_EQ(own->classes[static_cast<std::size_t>(box.kind)], 1);
    }
  }

  HypothesisFilter filter_;
  Time now_;
  const LocatedDetection survivor_ = box_of(ArtifactClass::kSurvivor, 0.6, 9);
  /// Nearer, and surer of itself.
  const LocatedDetection false_helmet_ = box_of(ArtifactClass::kHelmet, 0.99, 1, 0.3);
};

TEST_F(PicturedFilter, KeepsTheBestPictureOfTheLeadingClass) {
  const LocatedDetection close_up = box_of(ArtifactClass::kSurvivor, 0.8, 3);
  for (const LocatedDetection& box : {false_helmet_, survivor_, close_up, survivor_, false_helmet_, survivor_}) {
    show({box});
  }
  ASSERT_EQ(filter_.confirmed().size(), 1U);
  EXPECT_EQ(filter_.confirmed()[0].picture, close_up.picture);
}

TEST_F(PicturedFilter, AStreamOfFalseBoxesDoesNotTakeOverASurvivor) {
  show({survivor_}, 4);
  show({false_helmet_}, 50);
  expect_apart(survivor_, false_helmet_);
}

TEST_F(PicturedFilter, ASurvivorIsNotLostInAnOlderFalseHypothesis) {
  show({false_helmet_}, 50);
  show({survivor_}, 4);
  expect_apart(survivor_, false_helmet_);
}

TEST_F(PicturedFilter, ClassesThatShareEveryImageStayApart) {
  show({false_helmet_, survivor_}, 20);
  expect_apart(survivor_, false_helmet_);
}

TEST_F(PicturedFilter, ATrackOutlivesARivalThatTakesAllItsLatestDetections) {
  ArtifactTrack track(1, now_, survivor_);
  for (int i = 0; i < 16; ++i) track.absorb(ArtifactTrack(1, now_, i < 8 ? survivor_ : false_helmet_));
  EXPECT_EQ(track.split_off_rival(4, 2).value().hypothesis().detections, 8);
  EXPECT_FALSE(track.split_off_rival(4, 3));
  EXPECT_EQ(track.hypothesis().picture, survivor_.picture);
}

}  // namespace
}  // namespace myotis
