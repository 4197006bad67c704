#include "myotis/sim/world/mesh_survey.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/random.h"
#include "myotis/scenario/solid_mesh.h"

namespace myotis {
namespace {

constexpr int kSurveyedFaces = 500;
/// The widest known cave passages come near this; a passage of 2 m that is given in centimetres lies beyond it.
constexpr double kWidestRealGapM = 150;
constexpr double kImpossibleGapM = 1000;

struct FaceProbe {
  Vec3 normal;
  /// Infinite if both rays miss.
  double gap_m;
};

std::vector<FaceProbe> probe_faces(const Mesh& mesh, const World& world, double reach_m) {
  const auto corner = [&](std::size_t face, int i) -> Vec3 {
    return mesh.vertices[mesh.triangles[face][i]].cast<double>();
  };
  const auto twice_area = [&](std::size_t face) -> Vec3 {
    return (corner(face, 1) - corner(face, 0)).cross(corner(face, 2) - corner(face, 0));
  };
  double total = 0;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) total += twice_area(face).norm();
  const double lift_m = 1e-4 * reach_m;
  std::vector<FaceProbe> probes;
  Random random(1);
  double passed = 0;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    passed += twice_area(face).norm();
    while (passed * kSurveyedFaces > (static_cast<double>(probes.size()) + 0.5) * total) {
      const double along = std::sqrt(random.uniform());
      const double across = random.uniform();
      const Vec3 point =
          (1 - along) * corner(face, 0) + along * ((1 - across) * corner(face, 1) + across * corner(face, 2));
      const Vec3 normal = twice_area(face).normalized();
      const auto gap_m = [&](const Vec3& way) {
        return world.cast(point + lift_m * way, way, reach_m).value_or(INFINITY);
      };
      probes.push_back({normal, lift_m + std::min(gap_m(normal), gap_m(-normal))});
    }
  }
  return probes;
}

/// Of the faces that face along `axis`, or of all.
std::vector<double> sorted_gaps(const std::vector<FaceProbe>& probes, std::optional<int> axis) {
  std::vector<double> gaps_m;
  for (const FaceProbe& probe : probes) {
    if (!axis || std::abs(probe.normal[*axis]) > 0.8) gaps_m.push_back(probe.gap_m);
  }
  std::ranges::sort(gaps_m);
  return gaps_m;
}

std::size_t count_hits(const std::vector<double>& gaps_m) {
  return std::ranges::count_if(gaps_m, [](double gap_m) { return std::isfinite(gap_m); });
}

/// Open ground has few hits, and those are far apart however it is scaled.
double median_hit_m(const std::vector<double>& sorted_m) {
  const std::size_t hits = count_hits(sorted_m);
  return 4 * hits > sorted_m.size() ? sorted_m[hits / 2] : 0;
}

}  // namespace

MeshSurvey::MeshSurvey(const Mesh& mesh, const World& world) {
  if (mesh.triangles.empty()) return;
  size_m_ = bounding_box(mesh).sizes();
  const std::vector<FaceProbe> probes = probe_faces(mesh, world, size_m_.norm());
  const std::vector<double> level = sorted_gaps(probes, 2);
  gap_m_ = median_hit_m(sorted_gaps(probes, std::nullopt));
  y_gap_m_ = median_hit_m(sorted_gaps(probes, 1));
  z_gap_m_ = median_hit_m(level);
  if (!level.empty())
    lone_level_share_ = 1 - static_cast<double>(count_hits(level)) / static_cast<double>(level.size());
}

bool MeshSurvey::is_far_too_large() const { return gap_m_ >= kImpossibleGapM; }

bool MeshSurvey::lacks_roof() const { return lone_level_share_ > 0.5; }

std::optional<std::string> MeshSurvey::doubt_of_unit() const {
  if (gap_m_ < kWidestRealGapM) return std::nullopt;
  return fmt::format(
      "the world's facing surfaces are about {:.0f} m apart, so it seems not to be in metres; set world.scale: 0.001 "
      "for millimetres, or 0.01 for centimetres",
      gap_m_);
}

std::optional<std::string> MeshSurvey::doubt_of_up_axis(bool start_failed) const {
  constexpr double kLeastHeightM = 6;
  constexpr double kUnusualHeightM = 100;
  const bool thin_along_y = size_m_.y() < size_m_.x() && size_m_.z() > std::max(2 * size_m_.y(), kLeastHeightM);
  const bool mostly_shafts = z_gap_m_ > 2 * y_gap_m_ || size_m_.z() > std::max(3 * size_m_.y(), kUnusualHeightM);
  if (!thin_along_y || !(start_failed || mostly_shafts)) return std::nullopt;
  return fmt::format(
      "the world is {:.0f} m high but only {:.0f} m along y, so it seems to lie on its side; if its file has Y up, set "
      "world.up: y",
      size_m_.z(), size_m_.y());
}

}  // namespace myotis
