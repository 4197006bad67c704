#include "myotis/scenario/solid_mesh.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "myotis/core/point_tree.h"

namespace myotis {
namespace {

using MillimetreKey = std::array<long, 4>;

/// Denser scans are thinned to one point in a cube of this size.
constexpr float kThinningCellM = 0.04F;
constexpr std::size_t kPlaneNeighbours = 10;
/// The distance to this neighbour is a point's spacing.
constexpr std::size_t kSpacingNeighbour = 5;
constexpr float kHalfSidePerSpacing = 0.8F;
/// A point far from all others must not become a wall.
constexpr float kMaxSpacingPerMedian = 2;
/// Neighbours that spread less than this across their main direction are a pipe or a cable.
constexpr float kLineVarianceRatio = 0.1F;

void add_square(Mesh& mesh, const Vec3f& centre, const Vec3f& half_a, const Vec3f& half_b) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), {centre - half_a - half_b, centre + half_a - half_b,
                                             centre + half_a + half_b, centre - half_a + half_b});
  mesh.triangles.push_back({first, first + 1, first + 2});
  mesh.triangles.push_back({first, first + 2, first + 3});
}

MillimetreKey key_of_cube(const Vec3& centre, double side_m) {
  // The offset keeps round coordinates away from the rounding's borders.
  const auto millimetres = [](double length_m) { return std::lround(length_m * 1000 + 0.1234); };
  return {millimetres(centre.x()), millimetres(centre.y()), millimetres(centre.z()), millimetres(side_m)};
}

std::vector<Vec3f> one_in_each_cell(std::span<const Vec3f> all) {
  const auto cell = [](const Vec3f& p) {
    return std::tuple(std::floor(p.x() / kThinningCellM), std::floor(p.y() / kThinningCellM),
                      std::floor(p.z() / kThinningCellM));
  };
  std::vector<Vec3f> points(all.begin(), all.end());
  std::ranges::stable_sort(points, {}, cell);
  points.erase(std::ranges::unique(points, {}, cell).begin(), points.end());
  return points;
}

struct SurfacePatch {
  Vec3f centre;
  /// Columns by growing spread of the neighbours: the normal first.
  Eigen::Matrix3f axes;
  float spacing_m;
  bool line;
};

std::vector<SurfacePatch> fit_patches(const PointTree<Vec3f>& cloud) {
  std::vector<SurfacePatch> patches;
  for (const Vec3f& point : cloud.points()) {
    std::array<std::uint32_t, kPlaneNeighbours> neighbours{};
    std::array<float, kPlaneNeighbours> squared_m2{};
    const std::size_t count = cloud.nearest(point, neighbours, squared_m2);
    Eigen::Matrix3f scatter = Eigen::Matrix3f::Zero();
    for (std::size_t i = 0; i < count; ++i) {
      const Vec3f offset = cloud.points()[neighbours[i]] - point;
      scatter += offset * offset.transpose();
    }
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> spread;
    spread.computeDirect(scatter);
    const bool line = spread.eigenvalues()[1] < kLineVarianceRatio * spread.eigenvalues()[2];
    const float spacing_m = std::sqrt(squared_m2[std::min(kSpacingNeighbour, count - 1)]);
    patches.push_back({point, spread.eigenvectors(), spacing_m, line});
  }
  return patches;
}

}  // namespace

Pose pose_of_angles(const Vec3& position, const Vec3& angles) {
  return make_pose(
      position, exp_rotation({0, 0, angles.z()}) * exp_rotation({0, angles.y(), 0}) * exp_rotation({angles.x(), 0, 0}));
}

void append_placed(Mesh& mesh, const Mesh& part, const Pose& T_mesh_part) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  for (const Vec3f& vertex : part.vertices)
    mesh.vertices.emplace_back((T_mesh_part * vertex.cast<double>()).cast<float>());
  for (const auto& [a, b, c] : part.triangles) mesh.triangles.push_back({first + a, first + b, first + c});
}

Mesh mesh_of_box(const Box& box) {
  Mesh mesh;
  for (int i = 0; i < 8; ++i) mesh.vertices.emplace_back(box.corner(static_cast<Box::CornerType>(i)).cast<float>());
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

Box bounding_box(const Mesh& mesh) {
  Box box;
  for (const Vec3f& vertex : mesh.vertices) box.extend(vertex.cast<double>());
  return box;
}

Mesh mesh_of_cubes(std::span<const Box> cubes) {
  std::vector<MillimetreKey> keys;
  for (const Box& cube : cubes) keys.push_back(key_of_cube(cube.center(), cube.sizes().x()));
  std::ranges::sort(keys);
  Mesh mesh;
  for (const Box& cube : cubes) {
    const double side_m = cube.sizes().x();
    const auto half = [&](int axis) -> Vec3f { return static_cast<float>(side_m / 2) * Vec3f::Unit(axis % 3); };
    for (int face = 0; face < 6; ++face) {
      const Vec3 outward = (face < 3 ? side_m : -side_m) * Vec3::Unit(face % 3);
      if (std::ranges::binary_search(keys, key_of_cube(cube.center() + outward, side_m))) continue;
      add_square(mesh, (cube.center() + outward / 2).cast<float>(), half(face + 1), half(face + 2));
    }
  }
  return mesh;
}

Mesh mesh_of_points(std::span<const Vec3f> points) {
  if (points.empty()) return {};
  std::vector<SurfacePatch> patches = fit_patches(PointTree(one_in_each_cell(points)));
  const auto median = patches.begin() + std::ssize(patches) / 2;
  std::ranges::nth_element(patches, median, {}, &SurfacePatch::spacing_m);
  Mesh mesh;
  for (const SurfacePatch& patch : patches) {
    const float half_side_m = kHalfSidePerSpacing * std::min(patch.spacing_m, kMaxSpacingPerMedian * median->spacing_m);
    const Eigen::Matrix3f half = (patch.line ? 0.3F : 1) * half_side_m * patch.axes;
    add_square(mesh, patch.centre, half.col(1), half.col(2));
    if (patch.line) add_square(mesh, patch.centre, half.col(0), half.col(2));
  }
  return mesh;
}

}  // namespace myotis
