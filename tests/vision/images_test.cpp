#include <gtest/gtest.h>

#include "myotis/core/errors.h"
#include "myotis/core/random.h"
#include "myotis/vision/artifact_detector.h"
#include "myotis/vision/image_codec.h"
#include "myotis/vision/pictures.h"

namespace myotis {
namespace {

RgbImage plain_image(int width, int height, std::uint8_t level) {
  return {width, height, std::vector<std::uint8_t>(std::size_t{3} * width * height, level)};
}

TEST(ImageCodec, KeepsEveryByteAndRefusesWhatIsNoImage) {
  RgbImage image = plain_image(7, 5, 0);
  for (Random random(1); std::uint8_t & byte : image.bytes) byte = random.bits();
  const std::string png = encode_png(image);
  EXPECT_EQ(decode_image(png).value().bytes, image.bytes);
  EXPECT_FALSE(decode_image(""));
  EXPECT_FALSE(decode_image("filename,class"));
}

TEST(Pictures, ShowTheBoxAndFitTheRadio) {
  RgbImage image = plain_image(384, 288, 0);
  for (std::size_t y = 270; y < 288; ++y) {
    for (std::size_t x = 366; x < 384; ++x) image.bytes[3 * (y * 384 + x)] = 255;
  }
  const Picture corner = picture_around({Vec2(366, 270), Vec2(384, 288)}, image);
  const RgbImage shown = decode_image(std::string(corner->begin(), corner->end())).value();
  EXPECT_GT(shown.bytes.end()[-3], 200);
  EXPECT_LT(shown.bytes.end()[-1], 50);
  EXPECT_LT(shown.bytes.front(), 50);

  for (Random random(1); std::uint8_t & byte : image.bytes) byte = 100 + random.index(80);
  const Picture noisy = picture_around({Vec2(100, 100), Vec2(150, 150)}, image);
  ASSERT_TRUE(noisy);
  EXPECT_LE(noisy->size(), kMaxPictureBytes);
}

TEST(Pictures, OfASmallThingInTheDarkAreFilledByItAndBright) {
  RgbImage image = plain_image(384, 288, 6);
  for (std::size_t y = 100; y < 110; ++y) {
    for (std::size_t x = 200; x < 214; ++x) image.bytes[3 * (y * 384 + x) + 1] = 24;
  }
  const Eigen::AlignedBox2d box(Vec2(200, 100), Vec2(214, 110));
  const auto shown = [](const Picture& file) { return decode_image(std::string(file->begin(), file->end())).value(); };
  const auto bright_share = [](const RgbImage& picture) {
    return 3.0 * std::ranges::count_if(picture.bytes, [](int level) { return level > 180; }) / picture.bytes.size();
  };
  EXPECT_EQ(shown(picture_around(box, image)).width, 72);
  EXPECT_GT(bright_share(shown(picture_around(box, image))), 0.4);
  EXPECT_NEAR(bright_share(shown(sharp_picture_around(box, image))), 140.0 / 96 / 96, 0.005);
  EXPECT_GT(shown(photo_of(image)).bytes.front(), 60);
}

TEST(ArtifactDetector, SeesNothingInPlainImagesOfAnySize) {
  ArtifactDetector detector(built_in_network());
  for (const auto& [width, height] : {std::pair{1, 1}, {3000, 2}, {33, 901}, {384, 288}}) {
    for (const std::uint8_t level : {0, 90}) {
      EXPECT_TRUE(detector.detect(plain_image(width, height, level)).empty()) << width;
    }
  }
}

TEST(ArtifactDetector, RefusesDamagedWeightsAndAClassThatTheyLack) {
  DetectorNetwork network = built_in_network();
  EXPECT_LT(network.onnx.size(), 5'000'000U);
  network.classes = {{9, ArtifactClass::kRope}};
  EXPECT_THROW(ArtifactDetector{network}, InputError);
  EXPECT_THROW(ArtifactDetector({"torn", network.onnx.substr(0, 1000)}), InputError);
  EXPECT_THROW(ArtifactDetector({"empty", ""}), InputError);
}

}  // namespace
}  // namespace myotis
