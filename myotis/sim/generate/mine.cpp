#include "myotis/sim/generate/mine.h"

namespace myotis::worldgen {
namespace {

/// Fittings keep this far from a drift's ends, where others join it.
constexpr double kJunctionClearM = 3;

/// Sections at about every `step_m` of the drift, clear of its junctions.
std::vector<Passage::Section> sections_along(const Passage& drift, double step_m) {
  const double stretch_m = drift.span_m() - 2 * kJunctionClearM;
  if (stretch_m < 1) return {};
  const int steps = static_cast<int>(std::ceil(stretch_m / step_m));
  std::vector<Passage::Section> sections;
  for (int i = 0; i <= steps; ++i) sections.push_back(drift.section_at(kJunctionClearM + stretch_m * i / steps));
  return sections;
}

/// Sets of two posts and a cap. In a wide drift some have a prop in the middle too.
void add_timbering(const Passage& drift, Site& site, Random& random) {
  constexpr double kSunkM = 0.3;
  constexpr double kProppedHalfWidthM = 1.9;
  const double timber_m = random.uniform(0.18, 0.28);
  for (const Passage::Section& at : sections_along(drift, random.uniform(2, 4))) {
    const double post_m = at.half_width_m - timber_m / 2;
    const double cap_m = at.height_m - timber_m / 2;
    for (const double side : {-1.0, 1.0}) {
      site.add_beam(at.point(side * post_m, -kSunkM), at.point(side * (post_m - 0.1), cap_m), timber_m);
    }
    site.add_beam(at.point(-post_m - kSunkM, cap_m), at.point(post_m + kSunkM, cap_m), timber_m);
    if (at.half_width_m > kProppedHalfWidthM && random.chance(0.2)) {
      site.add_beam(at.point(0, -kSunkM), at.point(0, cap_m), timber_m);
    }
  }
}

/// A rail, pipe or duct that follows the drift.
void add_run(const Passage& drift, double left_m, double up_m, double thickness_m, Site& site) {
  const std::vector<Passage::Section> sections = sections_along(drift, 2);
  for (std::size_t i = 1; i < sections.size(); ++i) {
    site.add_beam(sections[i - 1].point(left_m, up_m), sections[i].point(left_m, up_m), thickness_m);
  }
}

void add_track(const Passage& drift, Site& site, Random& random) {
  constexpr double kHalfGaugeM = 0.3;
  for (const double side : {-1.0, 1.0}) add_run(drift, side * kHalfGaugeM, 0, 0.1, site);

  // A wagon needs level track, and no timber cap close above it.
  constexpr double kWagonM = 0.9;
  if (drift.from.z() != drift.to.z() || drift.height_m < 3.1 || drift.half_width_m > 1.9) return;
  const double along_m = drift.span_m() * random.uniform(0.4, 0.6);
  site.add_beam(drift.section_at(along_m - 0.8).point(0, kWagonM / 2),
                drift.section_at(along_m + 0.8).point(0, kWagonM / 2), kWagonM);
}

Passage blasted_drift(const Network::Link& link, Random& random) {
  Passage drift{.from = link.from,
                .to = link.to,
                .half_width_m = random.uniform(1.3, 2.2),
                .height_m = random.uniform(2.5, 3.6),
                .roof_rounding = random.uniform(0.3, 0.8),
                .wall_roughness_m = random.uniform(0.25, 0.5),
                .floor_roughness_m = 0.08};
  if (random.chance(0.4)) drift.bow_m = drift.span_m() * random.uniform(-0.12, 0.12);
  return drift;
}

void dig_drift(const Network::Link& link, Site& site, Random& random) {
  // The way in is always timbered, as a portal is.
  const bool first = site.passages.size() == 1;
  const bool lined = !first && random.chance(0.12);
  const Passage drift = lined ? lined_tunnel(link.from, link.to) : blasted_drift(link, random);
  site.passages.push_back(drift);
  for (const Passage::Section& at : sections_along(drift, 1.7)) {
    site.hiding_places.push_back(at.point((random.chance(0.5) ? 1 : -1) * (at.half_width_m - 0.6), 0));
  }
  if (lined) return;

  if (first || random.chance(0.55)) add_timbering(drift, site, random);
  if (random.chance(0.35)) add_track(drift, site, random);
  if (random.chance(0.3)) add_run(drift, drift.half_width_m - 0.3, drift.height_m - 0.55, 0.45, site);
  if (random.chance(0.3)) add_run(drift, 0.05 - drift.half_width_m, 1.5, 0.1, site);
}

/// With a ladder up one side, between the levels.
void dig_shaft(const Network::Link& link, Site& site, Random& random) {
  constexpr double kHeadroomM = 3;
  const Vec3 foot = link.from.cwiseMin(link.to);
  const double depth_m = std::abs(link.to.z() - link.from.z());
  const double radius_m = random.uniform(1.3, 1.8);
  site.passages.push_back({.from = foot - Vec3(0.2, 0, 0),
                           .to = foot + Vec3(0.2, 0, 0),
                           .half_width_m = radius_m,
                           .height_m = depth_m + kHeadroomM,
                           .roof_rounding = 0.3,
                           .wall_roughness_m = 0.3,
                           .floor_roughness_m = 0.08});

  const auto on_ladder = [&](double side, double up_m) -> Vec3 {
    return foot + Vec3(0.7 * radius_m + 0.15 * side, 0.7 * radius_m - 0.15 * side, up_m);
  };
  for (const double side : {-1.0, 1.0}) site.add_beam(on_ladder(side, 0), on_ladder(side, depth_m + 1), 0.06);
  constexpr double kRungStepM = 0.4;
  for (int rung = 1; rung * kRungStepM < depth_m + 1; ++rung) {
    site.add_beam(on_ladder(-1, rung * kRungStepM), on_ladder(1, rung * kRungStepM), 0.04);
  }
}

}  // namespace

Passage lined_tunnel(const Vec3& from, const Vec3& to) {
  return {.from = from, .to = to, .half_width_m = 1.7, .height_m = 3.2, .roof_rounding = 0.9};
}

void dig_mine(const Network& network, Site& site, Random& random) {
  for (const Network::Link& link : network.links) {
    if (!link.natural) (link.vertical() ? dig_shaft : dig_drift)(link, site, random);
  }
}

}  // namespace myotis::worldgen
