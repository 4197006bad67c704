#include "myotis/vision/network_formats.h"

#include <gtest/gtest.h>

#include <cmath>

#include "myotis/vision/merge_boxes.h"

namespace myotis {
namespace {

using enum NetworkFormat;

/// The answer to an input of 64×32 pixels, which has 32 + 8 + 2 cells, for three classes.
struct MadeUpOutput {
  std::vector<int> shape;
  std::vector<float> values;

  MadeUpOutput(const std::vector<int>& dimensions, float fill) : shape(dimensions) {
    values.assign(Eigen::Map<const Eigen::ArrayXi>(shape.data(), std::ssize(shape)).prod(), fill);
  }

  void put(std::size_t first, std::size_t step, const std::vector<float>& numbers) {
    for (std::size_t i = 0; i < numbers.size(); ++i) values.at(first + i * step) = numbers[i];
  }

  /// Of class 2, with a score of 0.72, 16×8 pixels around (24, 20).
  void expect_the_box(NetworkFormat format) const {
    const NetworkOutput output{{64, 32}, shape, values};
    ASSERT_EQ(format_of(output), format);
    EXPECT_EQ(class_count_of(format, output), 3);
    const std::vector<NumberedBox> boxes = decode_boxes(format, output, 0.5);
    ASSERT_EQ(boxes.size(), 1U);
    EXPECT_EQ(boxes[0].class_number, 2);
    EXPECT_NEAR(boxes[0].score, 0.72, 1e-5);
    EXPECT_TRUE(boxes[0].box_px.isApprox({Vec2(16, 16), Vec2(32, 24)}, 1e-5)) << boxes[0].box_px.center();
    EXPECT_TRUE(decode_boxes(format, output, 0.75).empty());
  }
};

TEST(NetworkFormats, Myotis) {
  MadeUpOutput output({1, 7, 4, 8}, -9);
  output.put(2 * 8 + 3, 32, {-9, -9, std::log(0.72F / 0.28F), -0.5, 0, std::log(2.0F), 0});
  output.expect_the_box(kMyotis);
}

TEST(NetworkFormats, YoloXCountsCellsThroughItsLevels) {
  MadeUpOutput output({1, 42, 8}, 0);
  output.put(std::size_t{8} * (32 + 4 + 1), 1, {0.5, 0.25, 0, std::log(0.5F), 0.9, 0, 0.55, 0.8});
  output.expect_the_box(kYoloX);
}

TEST(NetworkFormats, YoloV5) {
  MadeUpOutput output({1, 126, 8}, 0);
  output.put(800, 1, {24, 20, 16, 8, 0.9, 0, 0.55, 0.8});
  output.expect_the_box(kYoloV5);
}

TEST(NetworkFormats, YoloV8AndNumbersThatAreNotFinite) {
  MadeUpOutput output({1, 7, 42}, 0);
  output.put(30, 42, {24, 20, 16, 8, NAN, 0.4, 0.72});
  output.put(31, 42, {NAN, 20, 16, 8, 0, 0.9, 0});
  output.expect_the_box(kYoloV8);
}

TEST(NetworkFormats, OtherShapesAreUnknown) {
  for (const std::vector<int>& shape : {std::vector{1, 1000}, {1, 100, 6}, {1, 42, 4}, {1, 7, 8, 16}}) {
    EXPECT_FALSE(format_of({{64, 32}, shape}));
  }
}

TEST(MergeBoxes, VotesWithinAClassAndDropsPartsOfAWhole) {
  using enum ArtifactClass;
  const std::vector<Detection> merged = merge_boxes({{kRope, 0.4, {Vec2(5, 0), Vec2(45, 40)}},
                                                     {kRope, 0.8, {Vec2(0, 0), Vec2(40, 40)}},
                                                     {kRope, 0.7, {Vec2(2, 2), Vec2(12, 12)}},
                                                     {kDrill, 0.6, {Vec2(0, 0), Vec2(40, 40)}},
                                                     {kRope, 0.5, {Vec2(35, 0), Vec2(75, 40)}}});
  ASSERT_EQ(merged.size(), 3U);
  EXPECT_EQ(merged[0].score, 0.8);
  EXPECT_TRUE(merged[0].box_px.isApprox({Vec2(1, 0), Vec2(41, 40)}));
  EXPECT_EQ(merged[1].kind, kDrill);
  EXPECT_DOUBLE_EQ(merged[2].box_px.min().x(), 35);
}

TEST(MergeBoxes, AWholeReplacesItsPartsUnlessItIsDoubtful) {
  using enum ArtifactClass;
  const std::vector<Detection> parts{{kSurvivor, 0.9, {Vec2(0, 0), Vec2(60, 60)}},
                                     {kSurvivor, 0.8, {Vec2(70, 70), Vec2(160, 140)}},
                                     {kHelmet, 0.7, {Vec2(0, 0), Vec2(30, 30)}}};
  Detection whole{kSurvivor, 0.7, {Vec2(0, 0), Vec2(150, 150)}};
  const std::vector<Detection> joined = replace_parts(parts, {whole});
  ASSERT_EQ(joined.size(), 2U);
  EXPECT_TRUE(joined[0].box_px.isApprox(whole.box_px));
  EXPECT_EQ(joined[0].score, 0.9);
  whole.score = 0.3;
  EXPECT_EQ(replace_parts(parts, {whole}).size(), 3U);
}

}  // namespace
}  // namespace myotis
