#include "myotis/sim/mission/load_scenario.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/scenario_file.h"
#include "myotis/sim/generate/scatter_hazards.h"

namespace myotis {
namespace {

void generate_into(const WorldRecipe& recipe, Scenario& scenario) {
  const std::optional<WorldKind> kind = world_kind_named(lower_case(recipe.kind));
  if (!kind) throw InputError(fmt::format("kind is '{}'; give one of tunnel, urban, cave, mixed", recipe.kind));
  GeneratedWorld world = generate_world(*kind, recipe.seed, recipe.length_m);
  scenario.hazards = scatter_hazards(world, recipe.hazards, recipe.seed);
  scenario.mesh = std::move(world.mesh);
  scenario.base = world.base;
  for (const Vec3& start : world.starts) scenario.uavs.push_back({.start = start});
  for (const GeneratedWorld::Artifact& artifact : world.artifacts) {
    scenario.artifacts.push_back({artifact.kind, artifact.position, artifact.heading_deg});
  }
}

}  // namespace

Scenario load_scenario(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse_scenario(read_text_file(file), file, overrides, generate_into);
}

Scenario load_demo_scenario(const std::vector<std::string>& overrides) {
  return parse_scenario(demo_scenario_text(), "demo", overrides, generate_into);
}

}  // namespace myotis
