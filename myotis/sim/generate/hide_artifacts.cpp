#include "myotis/sim/generate/hide_artifacts.h"

#include <algorithm>

namespace myotis::worldgen {
namespace {

/// The highest point of the mesh that lies a little above `place`, or not far below.
std::optional<Vec3> floor_at(const Mesh& mesh, const Vec3& place) {
  constexpr double kAboveM = 0.3;
  constexpr double kBelowM = 0.6;
  std::optional<Vec3> floor;
  for (const auto& triangle : mesh.triangles) {
    const Vec3 a = mesh.vertices[triangle[0]].cast<double>() - place;
    const Vec3 b = mesh.vertices[triangle[1]].cast<double>() - place;
    const Vec3 c = mesh.vertices[triangle[2]].cast<double>() - place;
    const Vec3 weights(b.cross(c).z(), c.cross(a).z(), a.cross(b).z());
    if (weights.minCoeff() < 0 || weights.sum() <= 0) continue;
    const double up_m = weights.dot(Vec3(a.z(), b.z(), c.z())) / weights.sum();
    if (up_m > kAboveM || up_m < -kBelowM) continue;
    if (!floor || place.z() + up_m > floor->z()) floor = place + Vec3(0, 0, up_m);
  }
  return floor;
}

bool has_room_for(ArtifactClass kind, const Vec3& place, const Site& site) {
  const double reach_m = size_of(kind).head<2>().maxCoeff() / 2 + 0.05;
  const Box needed(place + Vec3(-reach_m, -reach_m, 0.01), place + Vec3(reach_m, reach_m, 1));
  return std::ranges::none_of(site.solid_bounds, [&](const Box& solid) { return solid.intersects(needed); });
}

/// Removes and returns the loneliest of a few places drawn at random.
Vec3 take_lonely_place(std::vector<Vec3>& places, const std::vector<Vec3>& taken, Random& random) {
  constexpr int kDraws = 8;
  std::pair<double, std::size_t> best{-1, 0};
  for (int draw = 0; draw < kDraws; ++draw) {
    const std::size_t index = random.index(places.size());
    double nearest_m = std::numeric_limits<double>::infinity();
    for (const Vec3& other : taken) nearest_m = std::min(nearest_m, (places[index] - other).norm());
    best = std::max(best, {nearest_m, index});
  }
  std::swap(places[best.second], places.back());
  Vec3 place = places.back();
  places.pop_back();
  return place;
}

}  // namespace

std::vector<GeneratedWorld::Artifact> hide_artifacts(const Site& site, const GeneratedWorld& world, std::size_t count,
                                                     Random& random) {
  std::vector<Vec3> places = site.hiding_places;
  std::vector<Vec3> taken{world.base};
  std::vector<GeneratedWorld::Artifact> artifacts;
  const std::size_t first_class = random.index(kArtifactClassCount);
  while (artifacts.size() < count && !places.empty()) {
    const auto kind = static_cast<ArtifactClass>((first_class + artifacts.size()) % kArtifactClassCount);
    const Vec3 place = take_lonely_place(places, taken, random);
    if (!has_room_for(kind, place, site)) continue;
    if (const std::optional<Vec3> floor = floor_at(world.mesh, place)) {
      artifacts.push_back({kind, *floor, std::floor(random.uniform(0, 360))});
      taken.push_back(*floor);
    }
  }
  return artifacts;
}

}  // namespace myotis::worldgen
