#include <fmt/format.h>

#include <algorithm>

#include "myotis/sim/generate/generate.h"

namespace myotis {
namespace {

std::string yaml_point(const Vec3& point) {
  return fmt::format("[{:.3f}, {:.3f}, {:.3f}]", point.x(), point.y(), point.z());
}

/// Time to fly each passage both ways at an easy pace, but no more than a real battery holds.
double battery_to_search_s(double length_m) {
  constexpr double kFullBatteryS = 1500;
  return std::min(std::round(180 + 2.4 * length_m), kFullBatteryS);
}

}  // namespace

std::string generated_scenario_text(const GeneratedWorld& world, double length_m, std::string_view mesh_name) {
  constexpr double kTimeOnGroundS = 30;
  const double battery_s = battery_to_search_s(length_m);
  std::string text =
      fmt::format("format: 1\nworld:\n  mesh: {}\nbase: {}\nconditions: field\nduration_s: {}\nbattery_s: {}\nuavs:\n",
                  mesh_name, yaml_point(world.base), battery_s + kTimeOnGroundS, battery_s);
  for (std::size_t i = 0; i < world.starts.size(); ++i) {
    if (i == 1) text += "# There is room for more:\n";
    text += fmt::format("{}- {{name: uav{}, start: {}, heading_deg: 0, launch_s: {}}}\n", i == 0 ? "" : "#", i + 1,
                        yaml_point(world.starts[i]), 15 * i);
  }
  text += "artifacts:\n";
  for (const GeneratedWorld::Artifact& artifact : world.artifacts) {
    text += fmt::format("- {{class: {}, position: {}, heading_deg: {}}}\n", name_of(artifact.kind),
                        yaml_point(artifact.position), artifact.heading_deg);
  }
  return text;
}

std::string demo_scenario_text() {
  return R"(format: 1
world:
  generate: {kind: mixed, seed: 1, length_m: 350}
base: [-2.5, 0, 0.5]
conditions: field
duration_s: 290
battery_s: 240
uavs:
- {name: uav1, start: [0, 0, 1.5], heading_deg: 0, launch_s: 0}
- {name: uav2, start: [0, 2, 1.5], heading_deg: 0, launch_s: 12}
- {name: uav3, start: [0, -2, 1.5], heading_deg: 0, launch_s: 24}
)";
}

}  // namespace myotis
