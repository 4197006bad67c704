#include "myotis/localization/revisit.h"

#include <algorithm>

#include "myotis/localization/scan_matching.h"

namespace myotis {
namespace {

constexpr std::size_t kRevisitStride = 3;
constexpr double kMinShareInOldMap = 0.6;
constexpr double kMinMisfitShare = 0.12;
constexpr double kMaxMisfitsLeft = 0.5;
constexpr double kLoopTurnSigma = 0.005;
constexpr double kLoopShiftSigmaM = 0.25;

}  // namespace

std::optional<PoseCorrection> offset_to_old_map(const PlacedScan& scan, const PlaneMap& map) {
  PlacedScan thinned{scan.origin};
  for (std::size_t i = 0; i < scan.points.size(); i += kRevisitStride) thinned.points.push_back(scan.points[i]);

  const std::vector<PlaneMatch> before = map.match(thinned, PlaneAge::kOld);
  const auto in_old_map = static_cast<double>(before.size());
  const double misfits = in_old_map - count_fits(before);
  if (in_old_map <= kMinShareInOldMap * static_cast<double>(thinned.points.size())) return std::nullopt;
  if (misfits < kMinMisfitShare * in_old_map) return std::nullopt;

  const PoseMatrix prior = pose_covariance(kLoopTurnSigma, kLoopShiftSigmaM);
  const PoseCorrection offset = match_scan(thinned, map, prior, PlaneAge::kOld).correction;
  const double misfits_left = in_old_map - count_fits(map.match(corrected(thinned, offset), PlaneAge::kOld));
  if (misfits_left > kMaxMisfitsLeft * misfits) return std::nullopt;
  return offset;
}

}  // namespace myotis
