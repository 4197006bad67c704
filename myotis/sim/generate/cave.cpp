#include "myotis/sim/generate/cave.h"

#include <algorithm>

namespace myotis::worldgen {
namespace {

/// A passage's section at its tightest.
struct CaveProfile {
  double half_width_m;
  double height_m;
  double roughness_m;
};

constexpr std::array<CaveProfile, 5> kCaveProfiles{{
    {1.3, 2.6, 1.1},  // a tube
    {1.9, 3.4, 1.4},  // a trunk passage
    {0.9, 4.2, 0.9},  // a canyon
    {2.2, 1.7, 0.8},  // a low bedding plane
    {0.9, 1.9, 0.6},  // a squeeze
}};

/// How deep boulders and dripstone reach into the rock, so that they stand firm on its roughness.
constexpr double kRootM = 0.8;

void hollow_passage(const Network::Link& link, Site& site, Random& random) {
  const CaveProfile& profile = kCaveProfiles[random.index(kCaveProfiles.size())];
  const double span_m = (link.to - link.from).head<2>().norm();
  const Passage passage{.from = link.from,
                        .to = link.to,
                        .half_width_m = profile.half_width_m,
                        .height_m = profile.height_m,
                        .roof_rounding = 1,
                        .floor_rounding = 0.6,
                        .wall_roughness_m = profile.roughness_m,
                        .floor_roughness_m = 0.45,
                        .bow_m = span_m * random.uniform(-0.13, 0.13),
                        .snake_m = span_m * random.uniform(-0.1, 0.1),
                        .swell = random.uniform(0.2, 0.5)};
  site.passages.push_back(passage);

  constexpr double kStepM = 4;
  for (int step = 1; step * kStepM < span_m - kStepM / 2; ++step) {
    const Passage::Section at = passage.section_at(step * kStepM);
    const double side = random.chance(0.5) ? 1 : -1;
    site.hiding_places.push_back(at.point(side * 0.4 * at.half_width_m, 0));
    if (at.half_width_m > 1.8 && random.chance(0.5)) {
      site.add_rock(at.point(-side * 0.8 * at.half_width_m, -kRootM), 1, 0.5, kRootM + 0.7, random);
    }
  }
}

void hollow_pit(const Network::Link& link, Site& site, Random& random) {
  const Vec3 foot = link.from.cwiseMin(link.to);
  const Vec3 fissure{random.uniform(0.2, 0.8), random.uniform(-0.8, 0.8), 0};
  site.passages.push_back({.from = foot - fissure,
                           .to = foot + fissure,
                           .half_width_m = random.uniform(1.1, 1.7),
                           .height_m = std::abs(link.to.z() - link.from.z()) + 3,
                           .roof_rounding = 1,
                           .floor_rounding = 0.5,
                           .wall_roughness_m = 1.3,
                           .floor_roughness_m = 0.45});
}

/// Boulders, stalagmites, stalactites and columns in a ring, which leaves the middle and the way round the wall open.
void add_formations(const Passage& chamber, Site& site, Random& random) {
  const Vec3 centre = (chamber.from + chamber.to) / 2;
  const double height_m = chamber.height_m;
  const double roof_m = height_m + chamber.wall_roughness_m + kRootM / 2;
  const int places = static_cast<int>(1.5 * chamber.half_width_m);
  for (int i = 0; i < places; ++i) {
    const double angle = 2 * kPi * (i + random.uniform(0, 0.4)) / places;
    const Vec3 foot = centre + chamber.half_width_m * random.uniform(0.5, 0.65) * Vec3(cos(angle), sin(angle), 0);
    const double choice = random.uniform();
    const double size = random.uniform(0.6, 1);
    const Vec3 root = foot - Vec3(0, 0, kRootM);
    if (choice < 0.3) {
      site.add_rock(root, 1.4 * size, 0.7 * size, kRootM + 1.2 * size, random);
    } else if (choice < 0.5) {
      site.add_rock(root, 0.6 * size, 0.06, kRootM + 0.45 * size * height_m, random);
    } else if (choice < 0.6) {
      site.add_rock(root, 0.6 * size, 0.4 * size, kRootM + roof_m, random);
    } else {
      site.add_rock(foot + Vec3(0, 0, roof_m), 0.7 * size, 0.05, height_m * (1 - 0.45 * size) - roof_m, random);
      site.hiding_places.push_back(foot);
    }
  }
}

void hollow_chamber(const Network& network, const Vec3& centre, Site& site, Random& random) {
  const double radius_m = std::min(network.spacing_m * random.uniform(0.24, 0.36), 9.0);
  const double angle = random.uniform(0, kPi);
  const Vec3 half_axis = 0.35 * radius_m * Vec3(std::cos(angle), std::sin(angle), 0);
  const Passage chamber{.from = centre - half_axis,
                        .to = centre + half_axis,
                        .half_width_m = radius_m,
                        .height_m = std::min(2.5 + 0.7 * radius_m, network.level_gap_m - 3.5),
                        .roof_rounding = 1,
                        .floor_rounding = 0.4,
                        .wall_roughness_m = 1.6,
                        .floor_roughness_m = 0.55};
  site.passages.push_back(chamber);

  // They would hang in the air over a pit, or under one.
  const bool at_pit = std::ranges::any_of(network.links, [&](const Network::Link& link) {
    return link.vertical() && (link.from == centre || link.to == centre);
  });
  if (!at_pit) add_formations(chamber, site, random);
}

}  // namespace

void hollow_cave(const Network& network, Site& site, Random& random) {
  for (const Network::Link& link : network.links) {
    if (link.natural) (link.vertical() ? hollow_pit : hollow_passage)(link, site, random);
  }
  int junctions = 0;
  for (const Network::Junction& junction : network.junctions) {
    if (!junction.natural) continue;
    const bool has_chamber = ++junctions == 2 || random.chance(0.25);
    if (has_chamber) hollow_chamber(network, junction.position, site, random);
  }
}

}  // namespace myotis::worldgen
