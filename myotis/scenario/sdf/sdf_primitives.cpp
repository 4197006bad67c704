#include "myotis/scenario/sdf/sdf_primitives.h"

#include <numeric>

#include "myotis/io/geometry/polygon.h"
#include "myotis/scenario/solid_mesh.h"

namespace myotis {
namespace {

/// The faces then lie within 0.5% of the radius.
constexpr std::uint32_t kSidesOfACircle = 32;

/// Joins each ring of `corners` vertices to the next.
void join_rings(Mesh& mesh, std::uint32_t corners) {
  for (std::uint32_t here = 0; here + corners < mesh.vertices.size(); ++here) {
    const std::uint32_t next = here - here % corners + (here + 1) % corners;
    mesh.triangles.push_back({here, next, next + corners});
    mesh.triangles.push_back({here, next + corners, here + corners});
  }
}

/// Turns a `profile` of radii and heights about z.
Mesh lathed_mesh(const std::vector<Vec2>& profile, const Vec3& stretch = Vec3::Ones()) {
  Mesh mesh;
  for (const Vec2& ring : profile) {
    for (std::uint32_t i = 0; i < kSidesOfACircle; ++i) {
      const double angle = 2 * kPi * i / kSidesOfACircle;
      mesh.vertices.emplace_back(
          Vec3(ring.x() * std::cos(angle), ring.x() * std::sin(angle), ring.y()).cwiseProduct(stretch).cast<float>());
    }
  }
  join_rings(mesh, kSidesOfACircle);
  return mesh;
}

std::vector<Vec2> capsule_profile(double radius_m, double length_m) {
  constexpr int kSteps = kSidesOfACircle / 4;
  std::vector<Vec2> profile;
  for (const int end : {-1, 1}) {
    for (int i = 0; i <= kSteps; ++i) {
      const double latitude = kPi / 2 * (end < 0 ? i - kSteps : i) / kSteps;
      profile.emplace_back(radius_m * std::cos(latitude), radius_m * std::sin(latitude) + end * length_m / 2);
    }
  }
  return profile;
}

Mesh extruded_polyline(const SdfElement& polyline) {
  const std::vector<SdfElement> points = polyline.children("point");
  Mesh mesh;
  for (const double z : {0.0, polyline.child("height").number(1)}) {
    for (const SdfElement& point : points) {
      const std::vector<double> xy = point.numbers({0, 0});
      mesh.vertices.emplace_back(Vec3(xy[0], xy[1], z).cast<float>());
    }
  }
  std::vector<std::uint32_t> corners(points.size());
  join_rings(mesh, corners.size());
  for (const std::size_t first : {std::size_t{0}, points.size()}) {
    std::iota(corners.begin(), corners.end(), first);
    if (!triangulate_polygon(mesh.vertices, corners, mesh.triangles))
      polyline.fail("has too many points; export it as a mesh");
  }
  return mesh;
}

}  // namespace

Mesh mesh_of_plane(const Vec3& normal, const Vec2& size_m) {
  // Both faces are solid, so a plane that faces straight down needs no turn.
  const Vec3 axis = Vec3::UnitZ().cross(normal);
  const Quat tilt = exp_rotation(axis.normalized() * std::atan2(axis.norm(), normal.z()));
  Mesh mesh{.triangles = {{0, 1, 3}, {0, 3, 2}}};
  for (const double y : {-size_m.y(), size_m.y()}) {
    for (const double x : {-size_m.x(), size_m.x()})
      mesh.vertices.emplace_back((tilt * Vec3(x / 2, y / 2, 0)).cast<float>());
  }
  return mesh;
}

std::optional<Mesh> mesh_of_sdf_primitive(const SdfElement& shape) {
  const std::string_view kind = shape.tag();
  if (kind == "box") {
    const Vec3 half = shape.child("size").vector(Vec3::Ones()) / 2;
    return mesh_of_box({-half, half});
  }
  if (kind == "plane")
    return mesh_of_plane(shape.child("normal").vector(Vec3::UnitZ()), Vec2(shape.child("size").numbers({1, 1}).data()));
  if (kind == "polyline") return extruded_polyline(shape);
  if (kind == "ellipsoid") return lathed_mesh(capsule_profile(1, 0), shape.child("radii").vector(Vec3::Ones()));
  const double radius_m = shape.child("radius").number(kind == "capsule" || kind == "cone" ? 0.5 : 1);
  const double half_m = shape.child("length").number(1) / 2;
  if (kind == "sphere") return lathed_mesh(capsule_profile(radius_m, 0));
  if (kind == "capsule") return lathed_mesh(capsule_profile(radius_m, 2 * half_m));
  if (kind == "cylinder") return lathed_mesh({{0, -half_m}, {radius_m, -half_m}, {radius_m, half_m}, {0, half_m}});
  if (kind == "cone") return lathed_mesh({{0, -half_m}, {radius_m, -half_m}, {0, half_m}});
  return std::nullopt;
}

}  // namespace myotis
