#include "myotis/sim/sensors/look_alikes.h"

#include <algorithm>
#include <cmath>

#include "myotis/core/random.h"

namespace myotis {
namespace {

constexpr double kLookAlikeTileM = 16;
/// So that the floor beneath gives its range.
constexpr double kLookAlikeThicknessM = 0.04;
constexpr double kMetresPerKm = 1000;
/// A hall counts as passages of this width side by side.
constexpr double kWidestPassageM = 20;

/// The shortest level line from wall to wall, a little above `floor`.
double passage_width_m(const World& world, const Vec3& floor) {
  constexpr int kChords = 8;
  const Vec3 from = floor + Vec3(0, 0, 0.5);
  double width_m = kWidestPassageM;
  for (int i = 0; i < kChords; ++i) {
    const Vec3 side(std::cos(kPi * i / kChords), std::sin(kPi * i / kChords), 0);
    width_m = std::min(width_m, world.cast(from, side, width_m).value_or(width_m) +
                                    world.cast(from, -side, width_m).value_or(width_m));
  }
  return width_m;
}

}  // namespace

std::vector<const PlacedArtifact*> LookAlikes::near(const Vec3& eye, double reach_m, const World& world) {
  std::vector<const PlacedArtifact*> found;
  if (per_km_ == 0) return found;
  const Eigen::Array2i first = ((eye.head<2>().array() - reach_m) / kLookAlikeTileM).floor().cast<int>();
  const Eigen::Array2i last = ((eye.head<2>().array() + reach_m) / kLookAlikeTileM).floor().cast<int>();
  for (int x = first.x(); x <= last.x(); ++x) {
    for (int y = first.y(); y <= last.y(); ++y) {
      const auto [tile, is_new] = tiles_.try_emplace({x, y});
      if (is_new) tile->second = scatter_in(tile->first, world);
      for (const PlacedArtifact& thing : tile->second) found.push_back(&thing);
    }
  }
  return found;
}

/// A Poisson process as dense as a passage 1 m wide needs, thinned by the width. A higher rate only adds to it.
std::vector<PlacedArtifact> LookAlikes::scatter_in(const Tile& tile, const World& world) const {
  constexpr double kUnderSurfaceM = 0.3;
  Random places(Random(seed_, tile.first).bits(), tile.second);
  std::vector<PlacedArtifact> things;
  double count_left = per_km_ / kMetresPerKm * square(kLookAlikeTileM);
  while ((count_left += std::log(1 - places.uniform())) > 0) {
    Random random(places.bits());
    Vec3 point{kLookAlikeTileM * (tile.first + random.uniform()), kLookAlikeTileM * (tile.second + random.uniform()),
               world.bounds().max().z() + 1};
    while (const std::optional<double> drop_m = world.cast(point, -Vec3::UnitZ(), INFINITY)) {
      point.z() -= *drop_m;
      if (random.chance(1 / passage_width_m(world, point))) {
        const auto kind = static_cast<ArtifactClass>(random.index(kArtifactClassCount));
        Vec3 half = size_of(kind) / 2;
        std::ranges::sort(half, std::greater{});
        half.z() = std::min(half.z(), kLookAlikeThicknessM / 2);
        things.push_back(
            {kind, level_pose(point + half.z() * Vec3::UnitZ(), random.uniform(-kPi, kPi)), {-half, half}});
      }
      point.z() -= kUnderSurfaceM;
    }
  }
  return things;
}

}  // namespace myotis
