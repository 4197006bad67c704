#include "myotis/cli/command_line.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/text_file.h"
#include "myotis/vision/image_codec.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

class DetectCommand : public testing::Test {
 protected:
  /// What it wrote to standard error.
  static std::string run(const std::vector<std::string>& words, int status = 0) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int actual = run_command_line(words);
    testing::internal::GetCapturedStdout();
    std::string errors = testing::internal::GetCapturedStderr();
    EXPECT_EQ(actual, status) << errors;
    return errors;
  }

  /// Whether the table has a box of the label's class around the middle of the label's box, times `scale`.
  bool found(const CsvRow& label, const std::string& file, double scale = 1) const {
    return std::ranges::any_of(read_csv_file(table_, {"filename", "class", "score"}), [&](const CsvRow& row) {
      const auto holds = [&](const std::string& axis) {
        const double middle = scale * (label.number(axis + "min", 1e4) + label.number(axis + "max", 1e4)) / 2;
        return row.number(axis + "min", 1e4) < middle && middle < row.number(axis + "max", 1e4);
      };
      return row.text("filename") == file && row.text("class") == label.text("class") && holds("x") && holds("y");
    });
  }

  ScratchFolder folder_;
  const std::string table_ = folder_ / "found.csv";
};

RgbImage enlarged(const RgbImage& image, int times) {
  RgbImage large{times * image.width, times * image.height};
  for (int i = 0; i < large.width * large.height; ++i) {
    const auto pixel = image.bytes.begin() + 3L * (i / large.width / times * image.width + i % large.width / times);
    large.bytes.insert(large.bytes.end(), pixel, pixel + 3);
  }
  return large;
}

TEST_F(DetectCommand, FindsWhatRenderExportsAtAnySizeAndDrawsIt) {
  run({"render", "--out", folder_ / "set", "--images", "6", "--set", "world.generate.length_m=40"});
  std::vector<CsvRow> labels = read_csv_file(folder_ / "set/boxes.csv", {"filename", "class", "xmin", "ymax"});
  std::erase_if(labels, [](const CsvRow& label) { return label.text("class").empty(); });
  const std::string name = labels.at(0).text("filename");
  std::erase_if(labels, [&](const CsvRow& label) { return label.text("filename") != name; });
  const std::string small = folder_ / ("set/" + name);
  const std::string large =
      folder_.write("large, \"too\".png", encode_png(enlarged(decode_image(read_file_bytes(small)).value(), 4)));

  run({"detect", small, large, "--out", table_, "--draw", folder_ / "drawn", "--min-score", "0.3"});
  EXPECT_GT(2 * std::ranges::count_if(labels, [&](const CsvRow& row) { return found(row, small); }), labels.size());
  EXPECT_GT(2 * std::ranges::count_if(labels, [&](const CsvRow& row) { return found(row, large, 4); }), labels.size());
  const RgbImage drawn = decode_image(read_file_bytes(folder_ / "drawn/large, \"too\"-boxes.png")).value();
  EXPECT_EQ(drawn.width, 4 * 384);
  EXPECT_TRUE(drawn.bytes != decode_image(read_file_bytes(large)).value().bytes);
}

TEST_F(DetectCommand, NamesBadInput) {
  const std::string text = folder_.write("notes.jpg", "no image");
  const auto complaint = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"detect", "--out", table_});
    return run(words, 2);
  };
  using testing::HasSubstr;
  EXPECT_THAT(complaint({text}), HasSubstr("notes.jpg: cannot be read as an image"));
  EXPECT_THAT(complaint({folder_.write("cut.pgm", "P5\n64 64\n255\n")}), HasSubstr("cut.pgm: the image is damaged"));
  EXPECT_THAT(complaint({folder_ / "gone.png"}), HasSubstr("gone.png: cannot be read"));
  EXPECT_THAT(complaint({text, "--model", text}), HasSubstr("cannot run it"));
  EXPECT_THAT(complaint({text, "--model", text, "--classes", folder_.write("map.csv", "index,class\n0,bat\n")}),
              HasSubstr("map.csv:2: 'bat' is no artifact"));
  EXPECT_FALSE(exists(folder_ / "found.csv"));
}

TEST_F(DetectCommand, RunsYoloXWithAClassMap) {
  const std::filesystem::path data = public_data("");
  const std::string model = data / "yolox/yolox_nano.onnx";
  if (!std::filesystem::exists(model)) GTEST_SKIP() << model << " is missing";
  const std::vector<CsvRow> labels = read_csv_file(data / "photos/train.csv", {"filename", "class"});
  const CsvRow& person = *std::ranges::find_if(labels, [](const CsvRow& label) {
    return label.text("class") == "survivor" && label.text("filename").ends_with("k2w_005.jpg");
  });
  const std::string photo = data / "photos" / person.text("filename");
  EXPECT_THAT(run({"detect", photo, "--out", table_, "--model", model}, 2), testing::HasSubstr("give a class map"));
  run({"detect", photo, "--out", table_, "--model", model, "--min-score", "0.3", "--classes",
       folder_.write("coco.csv", "index,class\n0,survivor\n24,backpack\n")});
  EXPECT_TRUE(found(person, photo));
}

}  // namespace
}  // namespace myotis
