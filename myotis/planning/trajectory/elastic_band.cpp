#include "myotis/planning/trajectory/elastic_band.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace myotis {
namespace {

constexpr int kBandIterations = 25;
/// Far from its corridor's edges, the band straightens bends over about this length.
constexpr double kBandSmoothingM = 4;
/// How stiffly the band's start is held in the guide's direction, in 1/m for each (m/s)² of its speed.
constexpr double kStartStiffness = 100;
constexpr double kPinStiffness = 1e14;

/// Row i of a symmetric matrix with five diagonals: the elements (i, i), (i, i+1) and (i, i+2).
using BandRow = std::array<double, 3>;

/// The bending energy d'Kd/2 - f'd, for the points' displacements d from their stations.
struct Bending {
  std::vector<BandRow> K;
  std::vector<Vec3> f;

  /// Adds weight × |c·(displacements from `first` on) + rest|² / 2.
  void add(std::size_t first, std::initializer_list<double> c, const Vec3& rest, double weight) {
    for (std::size_t i = 0; i < c.size(); ++i) {
      f[first + i] -= weight * c.begin()[i] * rest;
      for (std::size_t j = i; j < c.size(); ++j) K[first + i][j - i] += weight * c.begin()[i] * c.begin()[j];
    }
  }
};

double section_after(std::span<const CorridorStation> stations, std::size_t i) {
  return stations[i + 1].distance_m - stations[i].distance_m;
}

Vec3 direction_after(std::span<const CorridorStation> stations, std::size_t i) {
  return (stations[i + 1].position - stations[i].position) / section_after(stations, i);
}

double band_radius_m(const CorridorStation& station) {
  return station.corridor_m - corridor_reserve_m(station.corridor_m);
}

Vec3 within_band_radius(const Vec3& displacement, const CorridorStation& station) {
  return displacement / std::max(1.0, displacement.norm() / band_radius_m(station));
}

/// The most of `velocity` that points towards a station near the start.
double onward_speed_mps(std::span<const CorridorStation> stations, const Vec3& velocity) {
  const double reach_m = stations[1].distance_m + 3 * stations[0].corridor_m;
  double speed_mps = 0;
  for (std::size_t i = 1; i < stations.size() && stations[i].distance_m <= reach_m; ++i) {
    speed_mps = std::max(speed_mps, velocity.dot((stations[i].position - stations[0].position).normalized()));
  }
  return speed_mps;
}

Bending bending_of(std::span<const CorridorStation> stations, const GuidePoint& guide) {
  const std::size_t count = stations.size();
  Bending bending{std::vector<BandRow>(count), std::vector<Vec3>(count, Vec3::Zero())};
  for (std::size_t i = 0; i + 2 < count; ++i) {
    const double before = section_after(stations, i);
    const double after = section_after(stations, i + 1);
    bending.add(i, {1 / before, -1 / before - 1 / after, 1 / after},
                direction_after(stations, i + 1) - direction_after(stations, i), 2 / (before + after));
  }
  bending.add(0, {1}, -within_band_radius(guide.position - stations[0].position, stations[0]), kPinStiffness);
  bending.add(count - 1, {1}, Vec3::Zero(), kPinStiffness);

  // A guide that flies away from the path must stop and come back anyway; a band that went with it would only curl.
  const double onward_mps = onward_speed_mps(stations, guide.velocity);
  if (onward_mps > 0.5 * guide.velocity.norm()) {
    // The guide's last step lies behind the band's start, as a section of the band would.
    const double first = section_after(stations, 0);
    const double hinge_m = (first + guide.velocity.norm() * kKnotStepS) / 2;
    bending.add(0, {-1 / first, 1 / first}, direction_after(stations, 0) - guide.velocity.normalized(),
                std::min(kStartStiffness * square(onward_mps), 1 / hinge_m));
  }
  return bending;
}

/// Solves (K + diag(springs)) d = f by an LDL' factorisation, which it keeps in `factor`.
void solve_band(const Bending& bending, const std::vector<double>& springs, std::vector<BandRow>& factor,
                std::vector<Vec3>& d) {
  // Both have two spare elements, so that the last rows need no special case.
  const std::size_t count = springs.size();
  std::ranges::copy(bending.K, factor.begin());
  std::ranges::copy(bending.f, d.begin());
  for (std::size_t i = 0; i < count; ++i) {
    const auto [diagonal, next, second] = factor[i];
    const double inverse = 1 / (diagonal + springs[i]);
    factor[i + 1][0] -= next * next * inverse;
    factor[i + 1][1] -= next * second * inverse;
    factor[i + 2][0] -= second * second * inverse;
    factor[i] = {inverse, next * inverse, second * inverse};
    d[i + 1] -= factor[i][1] * d[i];
    d[i + 2] -= factor[i][2] * d[i];
  }
  for (std::size_t i = count; i-- > 0;) d[i] = factor[i][0] * d[i] - factor[i][1] * d[i + 1] - factor[i][2] * d[i + 2];
}

}  // namespace

// A spring ties each point to its station. Each round scales it by the share of the corridor that the point uses, so
// that it goes slack in the middle of the corridor and stiffens without bound at the edge (Lawson's iteration).
std::vector<Vec3> relax_band(std::span<const CorridorStation> stations, const GuidePoint& guide) {
  const std::size_t count = stations.size();
  if (count == 1) return {stations[0].position};
  const Bending bending = bending_of(stations, guide);

  std::vector<double> slack_springs(count);
  std::vector<double> springs(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double section_m = section_after(stations, std::min(i, count - 2));
    slack_springs[i] = section_m / square(square(kBandSmoothingM));
    springs[i] = section_m / square(square(std::min(4 * band_radius_m(stations[i]), kBandSmoothingM)));
  }
  std::vector<BandRow> factor(count + 2);
  std::vector<Vec3> band(count + 2, Vec3::Zero());
  for (int iteration = 0; iteration < kBandIterations; ++iteration) {
    solve_band(bending, springs, factor, band);
    for (std::size_t i = 0; i < count; ++i) {
      // Aiming short of the edge lets the iteration end inside it.
      const double use = band[i].norm() / (0.93 * band_radius_m(stations[i]));
      springs[i] = slack_springs[i] + springs[i] * std::clamp(use * std::sqrt(use), 0.5, 4.0);
    }
  }
  band.resize(count);
  for (std::size_t i = 0; i < count; ++i) band[i] = stations[i].position + within_band_radius(band[i], stations[i]);
  band.back() = stations.back().position;
  return band;
}

}  // namespace myotis
