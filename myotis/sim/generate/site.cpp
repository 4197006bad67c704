#include "myotis/sim/generate/site.h"

namespace myotis::worldgen {
namespace {

/// Adds the closed solid between two rings of as many corners, which run anticlockwise seen from beyond `top`.
void add_prism(Site& site, const std::vector<Vec3>& bottom, const std::vector<Vec3>& top) {
  Mesh& mesh = site.solids;
  const auto corners = static_cast<std::uint32_t>(bottom.size());
  const auto low = static_cast<std::uint32_t>(mesh.vertices.size());
  const std::uint32_t high = low + corners;
  Box& bounds = site.solid_bounds.emplace_back();
  for (const std::vector<Vec3>* ring : {&bottom, &top}) {
    for (const Vec3& corner : *ring) {
      mesh.vertices.emplace_back(corner.cast<float>());
      bounds.extend(corner);
    }
  }
  for (std::uint32_t i = 0; i < corners; ++i) {
    const std::uint32_t next = (i + 1) % corners;
    mesh.triangles.push_back({low + i, low + next, high + next});
    mesh.triangles.push_back({low + i, high + next, high + i});
    if (i == 0 || next == 0) continue;
    mesh.triangles.push_back({low, low + next, low + i});
    mesh.triangles.push_back({high, high + i, high + next});
  }
}

}  // namespace

void Site::add_box(const Box& box) {
  const auto ring = [&low = box.min(), &high = box.max()](double z) -> std::vector<Vec3> {
    return {{low.x(), low.y(), z}, {high.x(), low.y(), z}, {high.x(), high.y(), z}, {low.x(), high.y(), z}};
  };
  add_prism(*this, ring(box.min().z()), ring(box.max().z()));
}

void Site::add_beam(const Vec3& from, const Vec3& to, double thickness_m) {
  const Vec3 axis = (to - from).normalized();
  const Vec3 u = axis.unitOrthogonal() * thickness_m / 2;
  const Vec3 v = axis.cross(u);
  const auto ring = [&](const Vec3& end) -> std::vector<Vec3> {
    return {end - u - v, end + u - v, end + u + v, end - u + v};
  };
  add_prism(*this, ring(from), ring(to));
}

void Site::add_rock(const Vec3& base, double radius_m, double tip_radius_m, double height_m, Random& random) {
  constexpr int kCorners = 7;
  const double turn = random.uniform(0, 2 * kPi);
  const auto ring = [&](double ring_radius_m, double up_m) {
    std::vector<Vec3> corners;
    for (int i = 0; i < kCorners; ++i) {
      const double angle = turn + std::copysign(2 * kPi * i / kCorners, height_m);
      const double reach_m = ring_radius_m * random.uniform(0.7, 1);
      const double lift_m = ring_radius_m * random.uniform(-0.2, 0.2);
      corners.emplace_back(base + Vec3(reach_m * std::cos(angle), reach_m * std::sin(angle), up_m + lift_m));
    }
    return corners;
  };
  const std::vector<Vec3> bottom = ring(radius_m, 0);
  add_prism(*this, bottom, ring(tip_radius_m, height_m));
}

}  // namespace myotis::worldgen
