#include "myotis/localization/plane_map.h"

namespace myotis {
namespace {

/// A point also goes to the cells this far before and behind it, lest a border cut a surface's noise in two.
constexpr float kOverlapSigmas = 2.5F;
/// Bounds the work for a scan. Other cells wait for the next.
constexpr float kMaxRefitsPerScan = 100;
/// A cell is closed when this many scans have added nothing to it.
constexpr std::uint32_t kIdleScans = 150;
/// Makes all grid coordinates positive, and keeps borders off the round figures where walls tend to be.
constexpr double kGridShift = (1 << 20) + 0.37;

std::uint64_t cell_key(const Eigen::Array3i& index) {
  const auto part = [&](int axis) { return static_cast<std::uint64_t>(index[axis]) << (21 * axis); };
  return part(0) | part(1) | part(2);
}

/// A scan's own view of the grid, in which single precision is enough.
class LocalGrid {
 public:
  LocalGrid(const Vec3& origin, double cell_m)
      : cell_m_(static_cast<float>(cell_m)), cells_per_m_(static_cast<float>(1 / cell_m)) {
    const Eigen::Array3d place = origin.array() / cell_m + kGridShift;
    corner_ = place.cast<int>() - kReachCells;
    origin_ = (place - corner_.cast<double>()).cast<float>();
  }

  Eigen::Array3i index_of(const Vec3f& point) const {
    return (point.array() * cells_per_m_ + origin_).cast<int>() + corner_;
  }
  Vec3f centre_of(const Eigen::Array3i& index) const {
    return ((index - corner_).cast<float>() + 0.5F - origin_) * cell_m_;
  }

 private:
  /// No point is further away, so that cutting off the fraction rounds down.
  static constexpr int kReachCells = 1000;

  float cell_m_;
  float cells_per_m_;
  Eigen::Array3i corner_;
  Eigen::Array3f origin_;
};

Vec3f ray_to(const Vec3f& point, const PlacedScan& scan) {
  const Vec3f ray = point - scan.sensor;
  return ray * (1 / ray.norm());
}

}  // namespace

PlaneMap::PlaneMap(double cell_m, double range_sigma_m) : cell_m_(cell_m), noise_{static_cast<float>(range_sigma_m)} {}

void PlaneMap::insert(const PlacedScan& scan) {
  ++scan_count_;
  const LocalGrid grid(scan.body, cell_m_);
  std::vector<PlaneCell*> due;
  for (const Vec3f& point : scan.points) {
    const Vec3f ray = ray_to(point, scan);
    const auto add_to = [&](const Eigen::Array3i& index) {
      PlaneCell*& cell = index_[cell_key(index)];
      if (cell == nullptr) cell = &cells_.emplace_back();
      const bool was_open = cell->is_open();
      if (cell->add({point - grid.centre_of(index), ray, scan_count_}, noise_)) due.push_back(cell);
      if (!was_open && cell->is_open()) open_.push_back({cell, scan_count_ + kIdleScans});
    };
    const Vec3f overlap = kOverlapSigmas * noise_.range_sigma_m * ray;
    const Eigen::Array3i before = grid.index_of(point - overlap);
    const Eigen::Array3i behind = grid.index_of(point + overlap);
    add_to(before);
    if (cell_key(behind) != cell_key(before)) add_to(behind);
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
    PlaneCell* cell = open_.front().cell;
    open_.pop_front();
    if (cell->last_scan() + kIdleScans <= scan_count_) {
      cell->close();
    } else {
      open_.push_back({cell, scan_count_ + kIdleScans});
    }
  }
}

std::vector<PlaneMatch> PlaneMap::match(const PlacedScan& scan) const {
  const LocalGrid grid(scan.body, cell_m_);
  std::vector<PlaneMatch> matches;
  matches.reserve(scan.points.size());
  for (const Vec3f& point : scan.points) {
    const Eigen::Array3i index = grid.index_of(point);
    const auto found = index_.find(cell_key(index));
    if (found == index_.end()) continue;
    const Vec3f in_cell = point - grid.centre_of(index);
    const Vec3f ray = ray_to(point, scan);
    const SurfacePatch* patch = found->second->nearest(in_cell, ray, noise_);
    if (patch == nullptr) continue;
    matches.push_back({.arm = point.cast<double>(),
                       .normal = patch->normal.cast<double>(),
                       .distance_m = patch->distance_to(in_cell),
                       .variance = patch->variance + noise_.variance(patch->normal.dot(ray)),
                       .tilt_sigma = patch->tilt_sigma});
  }
  return matches;
}

std::size_t PlaneMap::bytes() const {
  std::size_t sum = index_.bucket_count() * 3 * sizeof(std::uint64_t);
  for (const PlaneCell& cell : cells_) sum += cell.bytes();
  return sum;
}

}  // namespace myotis
