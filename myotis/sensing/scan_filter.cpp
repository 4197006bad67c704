#include "myotis/sensing/scan_filter.h"

#include <algorithm>
#include <cmath>

#include "myotis/sensing/airframe_mask.h"
#include "myotis/sensing/fog_filter.h"
#include "myotis/sensing/strays.h"

namespace myotis {
namespace {

/// Round the LiDAR; each is split into an upper and a lower sector.
constexpr int kFogBearings = 16;
constexpr int kFogSectors = 2 * kFogBearings;
/// Fog that the LiDAR is outside of fills half of the sectors at most.
constexpr int kFoggySectorsInFog = 20;
/// Interference that takes a share p of the rays makes about 3p of the returns ragged.
constexpr double kFoggyRaggedShare = 0.4;
constexpr int kLeastSectorSamples = 10;
/// Further out, rock can be ragged too.
constexpr float kFogRangeM = 8;
constexpr float kMappedFogM = 15;
constexpr std::size_t kFogSampleStride = 2;
constexpr double kLeastShareThroughFog = 0.2;

void drop_non_finite_and_dust(std::vector<LidarPoint>& points, const ScanFilterSettings& settings, ScanReport& report) {
  const auto dust_range_squared = static_cast<float>(square(settings.dust_range_m));
  const auto dust_intensity = static_cast<float>(settings.dust_intensity);
  // Without a branch on what is dust, which cannot be predicted.
  std::size_t kept = 0;
  int non_finite = 0;
  for (const LidarPoint& point : points) {
    const float range_squared = point.position.squaredNorm();
    if (!std::isfinite(range_squared + point.intensity + point.offset_s)) {
      ++non_finite;
      continue;
    }
    const int keep =
        static_cast<int>(range_squared >= dust_range_squared) | static_cast<int>(point.intensity > dust_intensity);
    points[kept] = point;
    kept += keep;
  }
  report.non_finite = non_finite;
  report.dust = static_cast<int>(points.size() - kept) - non_finite;
  points.resize(kept);
}

void drop_own_returns(std::vector<LidarPoint>& points, RangeImage& image, AirframeMask& airframe) {
  const std::vector<int> own = airframe.own_returns(image.ranges_m(), image.stride(), image.columns() / (2 * kPi));
  if (own.empty()) return;
  for (const int cell : own) image.clear(cell);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[kept] = points[i];
    kept += static_cast<std::size_t>(image.ranges_m()[image.cells()[i]] > 0);
  }
  points.resize(kept);
  image.forget_cleared();
}

/// Surfaces put each return in line with those beside it; fog does not.
bool is_foggy_sector(const RangeImage& image, int sector) {
  int samples = 0;
  int ragged = 0;
  const int bearing = sector / 2;
  const int half = sector % 2;
  const int end_column = (bearing + 1) * image.columns() / kFogBearings;
  for (int ring = half * image.rings() / 2; ring < (half + 1) * image.rings() / 2; ++ring) {
    for (int column = bearing * image.columns() / kFogBearings; column < end_column; column += 4) {
      const float* ranges = &image.ranges_m()[image.cell(ring, column)];
      const float nearest_m = std::min({ranges[-1], ranges[0], ranges[1]});
      if (nearest_m == 0 || nearest_m > kFogRangeM) continue;
      ++samples;
      ragged +=
          static_cast<int>(std::abs(range_between_m(ranges[-1], ranges[1]) - ranges[0]) > range_tolerance_m(ranges[0]));
    }
  }
  return samples >= kLeastSectorSamples && ragged > kFoggyRaggedShare * samples;
}

int count_foggy_sectors(const RangeImage& image) {
  int foggy = 0;
  for (int sector = 0; sector < kFogSectors; ++sector) foggy += static_cast<int>(is_foggy_sector(image, sector));
  return foggy;
}

void drop_fog_and_strays(std::vector<LidarPoint>& points, const RangeImage& image, const Lidar& lidar,
                         const std::vector<FogVerdict>& verdicts, ScanReport& report) {
  const std::vector<std::uint8_t> strays = find_strays(image, lidar);
  std::size_t kept = 0;
  std::size_t fog = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const int cell = image.cells()[i];
    const FogVerdict verdict = verdicts.empty() ? FogVerdict::kClear : verdicts[cell];
    if (verdict == FogVerdict::kFog && image.ranges_m()[cell] < kMappedFogM && ++fog % kFogSampleStride == 0)
      report.fog.push_back(points[i].position);
    const bool is_stray = verdict == FogVerdict::kClear && strays[cell] != 0;
    report.strays += static_cast<int>(is_stray);
    points[kept] = points[i];
    kept += static_cast<std::size_t>(verdict <= FogVerdict::kSolid && !is_stray);
  }
  report.sees_through_fog =
      report.in_fog && !verdicts.empty() && kept > kLeastShareThroughFog * static_cast<double>(points.size());
  points.resize(kept);
}

}  // namespace

ScanReport filter_scan(LidarScan& scan, const Lidar& lidar, const ScanFilterSettings& settings, AirframeMask* airframe,
                       FogReturns fog) {
  ScanReport report;
  drop_non_finite_and_dust(scan.points, settings, report);
  RangeImage image(scan.points, lidar);
  if (airframe != nullptr) drop_own_returns(scan.points, image, *airframe);
  const int foggy_sectors = count_foggy_sectors(image);
  report.in_fog = foggy_sectors >= kFoggySectorsInFog;
  if (foggy_sectors > 0) {
    for (const LidarPoint& point : scan.points) report.foggy_returns.push_back(point.position);
  }
  if (settings.drop_strays) {
    drop_fog_and_strays(scan.points, image, lidar,
                        fog == FogReturns::kDropped ? judge_fog(image, report.in_fog) : std::vector<FogVerdict>(),
                        report);
  }
  return report;
}

}  // namespace myotis
