#include "myotis/sim/generate/generate.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/sim/generate/building.h"
#include "myotis/sim/generate/cave.h"
#include "myotis/sim/generate/hide_artifacts.h"
#include "myotis/sim/generate/mine.h"
#include "myotis/sim/generate/rock_surface.h"

namespace myotis {
namespace worldgen {
namespace {

struct Recipe {
  std::string_view name;
  /// Of the length; the rest is a building.
  double mine_share;
  double cave_share;
  double staging_roughness_m;

  bool has_building() const { return mine_share + cave_share < 1; }
};

/// By WorldKind.
constexpr std::array<Recipe, 4> kRecipes{
    {{"tunnel", 1, 0, 0.4}, {"urban", 0, 0, 0}, {"cave", 0, 1, 1.2}, {"mixed", 0.36, 0.3, 0.4}}};

/// A hall around the origin with a level floor at height 0. It reaches the entrance, which keeps rough floors away from
/// the starts.
Passage staging_hall(double roughness_m) {
  return {.from = {1.5, -2, 0},
          .to = {1.5, 2, 0},
          .half_width_m = 5,
          .height_m = 4,
          .roof_rounding = 0.6,
          .wall_roughness_m = roughness_m};
}
constexpr double kEntranceXM = 6;

/// Digs a tunnel from the mine's furthest junction to beyond all that is hollow, and builds there. Returns the x at
/// which the rock ends, within the building's outer wall.
double add_building(const Network& network, double length_m, Site& site, Random& random) {
  Vec3 junction = network.junctions.front().position;
  for (const Network::Junction& other : network.junctions) {
    if (!other.natural && other.position.x() > junction.x()) junction = other.position;
  }
  double hollow_x = 0;
  for (const Passage& passage : site.passages) hollow_x = std::max(hollow_x, passage.bounds().max().x());

  const Vec3 entrance(std::ceil(hollow_x + kOuterWallM), std::round(junction.y()), junction.z());
  site.passages.push_back(lined_tunnel(junction, entrance));
  raise_building(plan_floors(length_m - (entrance - junction).norm(), random), entrance, site, random);
  return entrance.x() - kOuterWallM / 2;
}

void cut_off_beyond(double end_x, Mesh& mesh) {
  std::erase_if(mesh.triangles, [&](const auto& triangle) {
    return std::ranges::all_of(triangle, [&](std::uint32_t vertex) { return mesh.vertices[vertex].x() > end_x; });
  });
}

void append_mesh(const Mesh& part, Mesh& mesh) {
  const auto offset = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), part.vertices.begin(), part.vertices.end());
  for (const auto& [a, b, c] : part.triangles) mesh.triangles.push_back({a + offset, b + offset, c + offset});
}

/// One of each class by 300 m, and 20 in the longest world.
std::size_t artifact_count(double length_m) {
  return static_cast<std::size_t>(std::clamp(length_m / 33, 2.0, 9 + std::max(length_m - 300, 0.0) / 400));
}

GeneratedWorld generate(const Recipe& recipe, double length_m, Random& random) {
  const Network network =
      grow_network({kEntranceXM, 0, 0}, recipe.mine_share * length_m, recipe.cave_share * length_m, random);
  Site site{.passages = {staging_hall(recipe.staging_roughness_m)}};
  dig_mine(network, site, random);
  hollow_cave(network, site, random);
  for (const Network::Junction& junction : network.junctions) {
    if (junction.links == 1) site.hiding_places.push_back(junction.position);
  }
  const double rock_end_x = recipe.has_building() ? add_building(network, length_m - network.length_m, site, random)
                                                  : std::numeric_limits<double>::infinity();

  GeneratedWorld world{.base = {-2.5, 0, 0.5}};
  for (const double y : {0, 2, -2, 4, -4}) world.starts.emplace_back(0, y, 1.5);
  world.mesh = rock_surface(RockField(site.passages, random.bits()), world.starts.front());
  cut_off_beyond(rock_end_x, world.mesh);
  append_mesh(site.solids, world.mesh);
  world.artifacts = hide_artifacts(site, world, artifact_count(length_m), random);
  world.floor_places = site.hiding_places;
  return world;
}

}  // namespace
}  // namespace worldgen

std::string_view name_of(WorldKind kind) { return worldgen::kRecipes.at(static_cast<std::size_t>(kind)).name; }

std::optional<WorldKind> world_kind_named(std::string_view name) {
  const auto* recipe = std::ranges::find(worldgen::kRecipes, name, &worldgen::Recipe::name);
  if (recipe == worldgen::kRecipes.end()) return std::nullopt;
  return static_cast<WorldKind>(recipe - worldgen::kRecipes.begin());
}

GeneratedWorld generate_world(WorldKind kind, std::uint64_t seed, double length_m) {
  const bool possible = length_m >= kMinGeneratedLengthM && length_m <= kMaxGeneratedLengthM;
  if (!possible) {
    throw InputError(fmt::format("cannot generate a world {} m long; give a length from {} to {}", length_m,
                                 kMinGeneratedLengthM, kMaxGeneratedLengthM));
  }
  const auto index = static_cast<std::size_t>(kind);
  Random random(seed, index);
  return worldgen::generate(worldgen::kRecipes.at(index), length_m, random);
}

}  // namespace myotis
