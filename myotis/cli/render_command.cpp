#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/output_file.h"
#include "myotis/io/run_claim.h"
#include "myotis/sim/camera/staged_views.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/world/scene.h"
#include "myotis/vision/image_codec.h"

namespace myotis {
namespace {

struct RenderArguments {
  std::optional<std::string> scenario;
  std::string folder;
  bool force = false;
  int images = 100;
  std::uint64_t seed = 1;
  std::vector<std::string> overrides;
};

void write_rendered_images(const RenderArguments& arguments) {
  constexpr double kFirstHeightM = 0.5;
  const InputGuard inputs;
  Scenario scenario = arguments.scenario ? load_scenario(*arguments.scenario, arguments.overrides)
                                         : load_demo_scenario(arguments.overrides);
  scenario.artifacts.clear();
  const Scene scene = build_scene(scenario);
  StagedViews views(scene.world, scenario.uav_config.rig.colour_cameras,
                    scene.starts.front() * Vec3(0, 0, kFirstHeightM), arguments.seed);

  const std::filesystem::path folder = arguments.folder;
  const FileLock claim = check_run_folder(folder, arguments.force, {"boxes.csv", "images/000000.png"});
  std::string table = "filename,class,xmin,ymin,xmax,ymax\n";
  std::size_t boxes = 0;
  for (int i = 0; i < arguments.images; ++i) {
    const LabelledImage image = views.next();
    const std::string name = fmt::format("images/{:06}.png", i);
    write_whole_file(folder / name, encode_png(image.pixels));
    if (image.labels.empty()) table += name + ",,,,,\n";
    for (const Detection& label : image.labels) {
      table += fmt::format("{},{},{},{}\n", name, name_of(label.kind), fmt::join(label.box_px.min(), ","),
                           fmt::join(label.box_px.max(), ","));
    }
    boxes += image.labels.size();
  }
  write_whole_file(folder / "boxes.csv", table);
  say("Wrote {} ({} images, {} boxes)\n", (folder / "boxes.csv").string(), arguments.images, boxes);
}

}  // namespace

void add_render_command(CLI::App& app) {
  const auto arguments = std::make_shared<RenderArguments>();
  CLI::App& command = *app.add_subcommand("render", "Export camera images of artifacts, with their boxes");
  command.add_option("scenario", arguments->scenario, "Its world is used; without one, the built-in demo's");
  command.add_option("--out", arguments->folder, "Folder for boxes.csv and images/")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the images that DIR holds");
  command.add_option("--images", arguments->images, "How many (default 100)")
      ->check(CLI::Range(1, 1'000'000).description(""));
  add_seed_option(command, arguments->seed, "Seeds the views, textures and clutter");
  add_set_option(command, arguments->overrides, "Override a scenario key, as in world.generate.kind=cave");
  command.footer(
      "Examples:\n"
      "  myotis render --images 500 --out views\n"
      "  myotis render mine.yaml --seed 2 --out views");
  command.callback([arguments] { write_rendered_images(*arguments); });
}

}  // namespace myotis
