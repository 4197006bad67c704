#include "myotis/localization/plane_map.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// A point also goes to the cells this far before and behind it, lest a border cut a surface's noise in two.
constexpr float kOverlapSigmas = 2.5F;
/// Bounds the work for a scan. Other cells wait for the next.
constexpr int kMaxRefitsPerScan = 100;
/// A cell is closed when this many scans have added nothing to it.
constexpr std::uint32_t kIdleScans = 150;

inline float triangle_wave(float phase) {
  const float fraction = std::abs(phase - static_cast<float>(static_cast<int>(phase)));
  return std::min(fraction, 1 - fraction);
}

/// Where a point lies in the grid, in cells. Seen from above, the grid is bent by gentle waves: straight borders would
/// cut all of a long tunnel's ribs alike, and the small errors that this causes would add up to a steady turn.
inline Vec3f grid_place(const Vec3f& point, float cells_per_m) {
  constexpr float kWavesPerCell = 1 / 23.0F;
  constexpr float kWaveHeightCells = 4.6F;
  const Vec3f place = point * cells_per_m;
  return {place.x() + kWaveHeightCells * triangle_wave(kWavesPerCell * (0.53F * place.x() + 0.79F * place.y())),
          place.y() + kWaveHeightCells * triangle_wave(kWavesPerCell * (0.71F * place.x() - 0.43F * place.y())),
          place.z()};
}

inline std::uint64_t plane_cell_key(const Vec3f& place) {
  // Makes each part positive, and keeps borders off the round heights where floors tend to be.
  constexpr double kShift = (1 << 20) + 0.37;
  const auto part = [](float cells) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(cells + kShift)); };
  return part(place.x()) | part(place.y()) << 21 | part(place.z()) << 42;
}

inline Vec3f ray_to(const Vec3f& point) { return point * (1 / point.norm()); }

}  // namespace

PlaneMap::PlaneMap(double cell_m, double range_sigma_m)
    : cells_per_m_(static_cast<float>(1 / cell_m)), noise_{static_cast<float>(range_sigma_m)} {}

void PlaneMap::insert(const PlacedScan& scan) {
  ++scan_count_;
  const Vec3f origin = scan.origin.cast<float>();
  std::vector<PlaneCell*> due;
  for (const Vec3f& point : scan.points) {
    const Vec3f ray = ray_to(point);
    const auto add_to = [&](std::uint64_t key) {
      std::unique_ptr<PlaneCell>& cell = cells_[key];
      if (cell == nullptr) cell = std::make_unique<PlaneCell>(origin + point);
      const bool was_open = cell->is_open();
      if (cell->add({point + cell->from_anchor(scan.origin), ray, scan_count_}, noise_)) due.push_back(cell.get());
      if (!was_open && cell->is_open()) open_.push_back({key, scan_count_ + kIdleScans});
    };
    const Vec3f place = grid_place(origin + point, cells_per_m_);
    const Vec3f overlap = kOverlapSigmas * noise_.range_sigma_m * cells_per_m_ * ray;
    const std::uint64_t before = plane_cell_key(place - overlap);
    const std::uint64_t behind = plane_cell_key(place + overlap);
    add_to(before);
    if (behind != before) add_to(behind);
  }
  for (int refits = 0; refits < kMaxRefitsPerScan && !due.empty(); ++refits) {
    std::swap(due[random_.index(due.size())], due.back());
    due.back()->refit(noise_, random_);
    due.pop_back();
  }
  close_idle_cells();
}

void PlaneMap::close_idle_cells() {
  while (!open_.empty() && open_.front().check_at_scan <= scan_count_) {
    const std::uint64_t key = open_.front().key;
    PlaneCell* cell = cells_.at(key).get();
    open_.pop_front();
    if (cell->last_scan() + kIdleScans <= scan_count_) {
      cell->close();
      if (cell->empty()) cells_.erase(key);
    } else {
      open_.push_back({key, scan_count_ + kIdleScans});
    }
  }
}

std::vector<PlaneMatch> PlaneMap::match(const PlacedScan& scan, PlaneAge age) const {
  const Vec3f origin = scan.origin.cast<float>();
  std::vector<PlaneMatch> matches;
  matches.reserve(scan.points.size());
  for (const Vec3f& point : scan.points) {
    const auto found = cells_.find(plane_cell_key(grid_place(origin + point, cells_per_m_)));
    if (found == cells_.end()) continue;
    const Vec3f in_cell = point + found->second->from_anchor(scan.origin);
    const Vec3f ray = ray_to(point);
    const SurfacePatch* patch = found->second->nearest(in_cell, ray, noise_, age);
    if (patch == nullptr) continue;
    const float cosine = patch->normal.dot(ray);
    const double bias_effect = cosine - patch->mean_cosine;
    matches.push_back({.arm = point.cast<double>(),
                       .normal = patch->normal.cast<double>(),
                       .distance_m = patch->distance_to(in_cell) - bias_effect * range_bias_.value_m(),
                       .variance = patch->variance + noise_.variance(cosine),
                       .bias_effect = bias_effect,
                       .patch = patch,
                       .point = static_cast<std::size_t>(&point - scan.points.data())});
  }
  return matches;
}

std::size_t PlaneMap::bytes() const {
  std::size_t sum = cells_.bucket_count() * 3 * sizeof(std::uint64_t);
  for (const auto& [key, cell] : cells_) sum += cell->bytes();
  return sum;
}

}  // namespace myotis
