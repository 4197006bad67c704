#include "myotis/replay/point_timing.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr double kFullTurn = 2 * kPi;

/// Each point's azimuth, counted on without a jump from one to the next.
std::vector<double> unwrapped_azimuths(const LidarScan& scan) {
  std::vector<double> azimuths;
  azimuths.reserve(scan.points.size());
  for (const LidarPoint& point : scan.points) {
    const double azimuth = std::atan2(point.position.y(), point.position.x());
    azimuths.push_back(azimuths.empty() ? azimuth : azimuths.back() + wrap_angle(azimuth - azimuths.back()));
  }
  return azimuths;
}

bool shows_spin(const LidarScan& scan) {
  constexpr double kMostNeighbourAngle = radians(9);
  constexpr double kLeastTurn = radians(80);
  const std::vector<double> azimuths = unwrapped_azimuths(scan);
  std::size_t neighbours = 0;
  for (std::size_t i = 1; i < azimuths.size(); ++i) {
    neighbours += static_cast<std::size_t>(std::abs(azimuths[i] - azimuths[i - 1]) < kMostNeighbourAngle);
  }
  return 2 * neighbours > azimuths.size() && std::abs(azimuths.back() - azimuths.front()) > kLeastTurn;
}

/// How far through the sweep each point lies, from 0 to 1.
std::vector<double> shares_by_spin(const LidarScan& scan, const PointTiming& timing) {
  /// Rounding must not send the first column to the end of the sweep.
  constexpr double kSlack = 1e-3;
  constexpr double kMostTurnsInOneRound = 1.5;
  std::vector<double> shares = unwrapped_azimuths(scan);
  const bool ordered = timing.kind == PointTiming::Kind::kByOrderedSpin;
  const double turns = (shares.back() - shares.front()) / kFullTurn;
  const double first = ordered ? shares.front() : timing.first_azimuth;
  const double spin = ordered ? std::copysign(1, turns) : timing.spin;
  // Points go round once if they are ordered by column, and once for each ring if by ring.
  const bool one_round = ordered && std::abs(turns) < kMostTurnsInOneRound;
  for (double& share : shares) {
    share = spin * (share - first) / kFullTurn;
    share = std::clamp(one_round ? share : share - std::floor(share + kSlack), 0.0, 1.0);
  }
  return shares;
}

}  // namespace

void PointTiming::apply(LidarScan& scan) const {
  if (kind == Kind::kInstant || scan.end > scan.start || scan.points.empty()) return;
  const std::vector<double> shares = kind == Kind::kByOrder ? std::vector<double>() : shares_by_spin(scan, *this);
  for (std::size_t i = 0; i < scan.points.size(); ++i) {
    const double share = shares.empty() ? static_cast<double>(i) / static_cast<double>(scan.points.size()) : shares[i];
    scan.points[i].offset_s = static_cast<float>(share * seconds(sweep));
  }
  scan.start -= sweep / 2;
  scan.end += sweep / 2;
}

std::vector<PointTiming> plausible_timings(const LidarScan& scan, Duration sweep) {
  using Kind = PointTiming::Kind;
  if (shows_spin(scan)) return {{Kind::kByOrderedSpin, sweep}, {}, {Kind::kByOrder, sweep}};
  std::vector<PointTiming> timings{{}, {Kind::kByOrder, sweep}};
  for (const double first_azimuth : {0.0, kPi}) {
    for (const int spin : {-1, 1}) timings.push_back({Kind::kBySpin, sweep, spin, first_azimuth});
  }
  return timings;
}

}  // namespace myotis
