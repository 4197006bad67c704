#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>
#include <set>

#include "myotis/cli/commands.h"
#include "myotis/cli/terminal.h"
#include "myotis/core/errors.h"
#include "myotis/io/csv_text.h"
#include "myotis/io/image_file.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/network_file.h"
#include "myotis/io/output_file.h"
#include "myotis/vision/artifact_detector.h"
#include "myotis/vision/image_codec.h"
#include "myotis/vision/pictures.h"

namespace myotis {
namespace {

struct DetectArguments {
  std::vector<std::string> images;
  std::string table;
  std::optional<std::string> drawings;
  std::optional<std::string> model;
  std::optional<std::string> class_map;
  /// Low, as a table can be cut later, and average precision needs the doubtful boxes too.
  VisionSettings settings{.min_score = 0.05};
  double min_drawn_score = 0.5;
};

/// Never the name of an input, nor of another drawing.
std::string drawing_name(const std::filesystem::path& image, std::set<std::string>& taken) {
  std::string name = image.stem().string() + "-boxes.png";
  for (int copy = 2; !taken.insert(name).second; ++copy) {
    name = fmt::format("{}-boxes-{}.png", image.stem().string(), copy);
  }
  return name;
}

void detect_in_files(const DetectArguments& arguments) {
  const InputGuard inputs;
  ArtifactDetector detector(
      arguments.model ? read_network_files(*arguments.model, arguments.class_map) : built_in_network(),
      arguments.settings);
  std::set<std::string> names;
  for (const std::string& file : arguments.images) names.insert(std::filesystem::path(file).filename().string());
  std::string table = "filename,class,score,xmin,ymin,xmax,ymax\n";
  std::size_t boxes = 0;
  for (const std::string& file : arguments.images) {
    const std::optional<RgbImage> image = decode_image(read_image_file(file));
    if (!image) throw InputError(file + ": the image is damaged; copy or save it again");
    std::vector<Detection> detections = detector.detect(*image);
    for (const auto& [kind, score, box_px] : detections) {
      table += fmt::format("{},{},{:.4f},{:.1f},{:.1f}\n", quoted_for_csv(file), name_of(kind), score,
                           fmt::join(box_px.min(), ","), fmt::join(box_px.max(), ","));
    }
    boxes += detections.size();
    if (!arguments.drawings) continue;
    std::erase_if(detections, [&](const Detection& box) { return box.score < arguments.min_drawn_score; });
    write_whole_file(std::filesystem::path(*arguments.drawings) / drawing_name(file, names),
                     encode_png(with_boxes_drawn(*image, detections)));
  }
  write_whole_file(arguments.table, table);
  say("Wrote {} ({} images, {} boxes)\n", arguments.table, arguments.images.size(), boxes);
}

}  // namespace

void add_detect_command(CLI::App& app) {
  const auto arguments = std::make_shared<DetectArguments>();
  CLI::App& command = *app.add_subcommand("detect", "Find artifacts in images");
  command.add_option("images", arguments->images, "Image files of any size")->required();
  command.add_option("--out", arguments->table, "The table of boxes")->type_name("FILE.csv")->required();
  command.add_option("--draw", arguments->drawings, "Also write each image with its boxes here")->type_name("DIR");
  command
      .add_option_function<double>(
          "--min-score",
          [arguments](double score) { arguments->min_drawn_score = arguments->settings.min_score = score; },
          "Leave out boxes below this (default 0.05 in the table, 0.5 in drawings)")
      ->check(CLI::Range(0.01, 0.99).description(""));
  CLI::Option* model =
      command.add_option("--model", arguments->model, "Your own network: Myotis, YOLOX, YOLOv5 or YOLOv8")
          ->type_name("FILE.onnx");
  command.add_option("--classes", arguments->class_map, "Rows of index,class that name its classes")
      ->type_name("FILE.csv")
      ->needs(model);
  command.footer(
      "Examples:\n"
      "  myotis detect photos/*.jpg --out boxes.csv\n"
      "  myotis detect left.png --out boxes.csv --draw drawn/");
  command.callback([arguments] { detect_in_files(*arguments); });
}

}  // namespace myotis
