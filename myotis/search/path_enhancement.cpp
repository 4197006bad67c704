#include "myotis/search/path_enhancement.h"

#include <cmath>

#include "myotis/search/information.h"

namespace myotis {
namespace {

/// A turn must also gain this share of what it shows.
constexpr double kTurnPenaltyShare = 0.15;
constexpr int kShiftTries = 3;
constexpr double kRoomToFlyFastM = 1.15;
/// A perturbation must show this many more facets than the plain path, and a new one as many more than the present.
constexpr double kWorthTheSwerve = 0.4;
constexpr std::array<Perturbation, 5> kShifts{{{0, 0}, {0, -0.6}, {0, 0.6}, {1, 0}, {-1, 0}}};
constexpr std::array kTurns{0.0, 0.6, -0.6};

}  // namespace

Perturbation enhance_path(const SearchMaps& maps, std::span<const Vec3> path, const Perturbation& present) {
  constexpr std::array<std::size_t, 2> kSampled{9, 16};
  if (path.size() <= kSampled.back() + 2) return {};

  Perturbation best;
  double best_gain = -1;
  for (const Perturbation& shift : kShifts) {
    std::array<double, kTurns.size()> gains{};
    for (const std::size_t i : kSampled) {
      const Vec3 along = (path[i + 2] - path[i - 2]).normalized();
      Vec3 step = shift.left_m * Vec3::UnitZ().cross(along) + shift.up_m * Vec3::UnitZ();
      for (int halvings = 0; halvings < kShiftTries; ++halvings) {
        if (maps.field().clearance(path[i] + step, kRoomToFlyFastM) < kRoomToFlyFastM) step /= 2;
      }
      const SurfaceView view(maps.facets, maps.cameras, path[i] + step);
      for (std::size_t turn = 0; turn < kTurns.size(); ++turn)
        gains[turn] += view.gain(std::atan2(along.y(), along.x()) + kTurns[turn]);
    }
    for (std::size_t turn = 0; turn < kTurns.size(); ++turn) {
      const Perturbation tried{shift.left_m, shift.up_m, kTurns[turn]};
      // Flying low or high costs nothing; swerving and turning do, and turning uncovers the other side.
      const double price = (tried == present ? 0 : kWorthTheSwerve) + std::abs(tried.left_m) * 2 * kWorthTheSwerve +
                           (tried.heading != 0 ? kWorthTheSwerve + kTurnPenaltyShare * gains[turn] : 0);
      if (gains[turn] - price <= best_gain) continue;
      best_gain = gains[turn] - price;
      best = tried;
    }
  }
  return best;
}

}  // namespace myotis
