#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/terminal.h"
#include "myotis/core/errors.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"
#include "myotis/sim/generate/generate.h"

namespace myotis {
namespace {

struct GenerateArguments {
  std::string kind = "mixed";
  std::uint64_t seed = 1;
  double length_m = 300;
  std::string folder;
  bool force = false;
};

void refuse_to_change(const std::filesystem::path& file, const std::string& bytes) {
  if (!is_regular_file(file) || read_file_bytes(file) == bytes) return;
  throw InputError(file.string() + ": holds something else; give another --out, or --force to replace it");
}

void write_generated_world(const GenerateArguments& arguments) {
  const std::optional<WorldKind> kind = world_kind_named(arguments.kind);
  if (!kind) throw InputError(fmt::format("--kind: no kind \"{}\"; give tunnel, urban, cave or mixed", arguments.kind));
  const GeneratedWorld world = generate_world(*kind, arguments.seed, arguments.length_m);

  constexpr std::string_view kMeshName = "world.ply";
  const std::filesystem::path scenario = std::filesystem::path(arguments.folder) / "scenario.yaml";
  const std::filesystem::path mesh = scenario.parent_path() / kMeshName;
  const std::string text =
      fmt::format("# myotis generate --kind {} --seed {} --length {}\n{}", name_of(*kind), arguments.seed,
                  arguments.length_m, generated_scenario_text(world, arguments.length_m, kMeshName));
  const std::string bytes = ply_bytes(world.mesh.vertices, world.mesh.triangles);
  if (!arguments.force) {
    refuse_to_change(scenario, text);
    refuse_to_change(mesh, bytes);
  }
  write_whole_file(mesh, bytes);
  write_whole_file(scenario, text);
  say("Wrote {} ({} triangles, {} artifacts)\n", scenario.string(), world.mesh.triangles.size(),
      world.artifacts.size());
}

}  // namespace

void add_generate_command(CLI::App& app) {
  const auto arguments = std::make_shared<GenerateArguments>();
  CLI::App* command = app.add_subcommand("generate", "Make a world, and a scenario that searches it");
  command->add_option("--kind", arguments->kind, "tunnel, urban, cave or mixed")->capture_default_str();
  add_seed_option(*command, arguments->seed, "Each seed gives another world");
  command
      ->add_option("--length", arguments->length_m,
                   fmt::format("Metres of passage, from {} to {}", kMinGeneratedLengthM, kMaxGeneratedLengthM))
      ->capture_default_str();
  command->add_option("--out", arguments->folder, "Folder for scenario.yaml and world.ply")
      ->type_name("DIR")
      ->required();
  command->add_flag("--force", arguments->force, "Replace another world that DIR holds");
  command->footer(
      "Examples:\n"
      "  myotis generate --kind cave --seed 7 --length 500 --out my-cave\n"
      "  myotis simulate my-cave/scenario.yaml --out runs/cave");
  command->callback([arguments] { write_generated_world(*arguments); });
}

}  // namespace myotis
