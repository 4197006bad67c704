#include "myotis/localization/plane_map.h"

#include <cmath>

namespace myotis {
namespace {

/// Moving things smear over this many scans, and so make no plane.
constexpr int kMinScans = 5;
/// In the smallest cells; four times as many at each larger size.
constexpr float kSettledCount = 300;
constexpr float kRefitGrowth = 1.3F;
/// A plane of this many points takes no more that lie far from it.
constexpr float kTrustedCount = 50;
constexpr float kStraySigmas = 5;
/// A surface this near a cell's side has had its noise cut in two by it.
constexpr float kBorderSigmas = 2.5F;
constexpr float kBackFaceCosine = 0.1F;
constexpr float kMinDistanceSigmaM = 0.01F;

/// Where a point lies in the grid.
struct GridPoint {
  Eigen::Array3i cell;
  /// From the corner of its block, in cells.
  Eigen::Array3f in_block;
  Vec3f ray;

  /// From the centre of its cell at `level`, in the smallest cells.
  Vec3f from_centre(int level) const {
    const int side = 1 << level;
    const Eigen::Array3i corner(cell.x() & (4 - side), cell.y() & (4 - side), cell.z() & (4 - side));
    return in_block - corner.cast<float>() - 0.5F * static_cast<float>(side);
  }
};

GridPoint locate(const PlacedScan& scan, const Vec3f& point, double cells_per_m) {
  // The shift makes all coordinates positive, and keeps cell borders off the round figures where walls tend to be.
  constexpr double kShift = (1 << 22) + 0.37;
  const Eigen::Array3d place = (scan.body + point.cast<double>()).array() * cells_per_m + kShift;
  const Eigen::Array3i cell = place.cast<int>();
  const Eigen::Array3i block_corner(cell.x() & ~3, cell.y() & ~3, cell.z() & ~3);
  const Vec3f ray = point - scan.sensor;
  return {cell, (place - block_corner.cast<double>()).cast<float>(), ray * (1 / ray.norm())};
}

std::uint64_t block_key(const Eigen::Array3i& cell) {
  const auto part = [&](int axis) { return static_cast<std::uint64_t>(cell[axis] >> 2) << (21 * axis); };
  return part(0) | part(1) | part(2);
}

int slot_in_block(const Eigen::Array3i& cell, int level) {
  constexpr std::array kFirstSlot{0, 64, 72};
  const auto part = [&](int axis) { return ((cell[axis] & 3) >> level) << ((2 - level) * axis); };
  return kFirstSlot[level] + part(0) + part(1) + part(2);
}

}  // namespace

bool PlaneMap::Face::looks_away_from(const Vec3f& ray) const {
  return patch && patch->normal.dot(ray) > kBackFaceCosine;
}

PlaneMap::PlaneMap(double cell_m, double range_sigma_m) : cell_m_(cell_m), range_sigma_m_(range_sigma_m) {}

void PlaneMap::insert(const PlacedScan& scan) {
  ++scan_count_;
  std::vector<Refit> refits;
  for (const Vec3f& point : scan.points) {
    const GridPoint at = locate(scan, point, 1 / cell_m_);
    Block*& block = index_[block_key(at.cell)];
    if (block == nullptr) block = &blocks_.emplace_back();
#pragma GCC unroll 3
    for (int level = 0; level < kLevels; ++level) {
      Face& face = face_for((*block)[slot_in_block(at.cell, level)], at.ray);
      if (!face.settled && add_point(face, at.from_centre(level) * cell_m_, at.ray)) {
        refits.push_back({&face, at.cell, level});
      }
    }
  }
  for (const Refit& job : refits) refit(job);
}

std::vector<PlaneMatch> PlaneMap::match(const PlacedScan& scan) const {
  std::vector<PlaneMatch> matches;
  matches.reserve(scan.points.size());
  for (const Vec3f& point : scan.points) {
    const GridPoint at = locate(scan, point, 1 / cell_m_);
    const Block* block = find_block(at.cell);
    if (block == nullptr) continue;
    const SurfacePatch* best = nullptr;
    int best_level = 0;
#pragma GCC unroll 3
    for (int level = 0; level < kLevels; ++level) {
      const Face* face = (*block)[slot_in_block(at.cell, level)];
      if (face != nullptr && face->looks_away_from(at.ray)) face = face->back;
      if (face == nullptr || !face->patch || (best != nullptr && best->variance < face->patch->variance)) continue;
      best = &*face->patch;
      best_level = level;
    }
    if (best == nullptr) continue;
    matches.push_back(
        {.arm = point.cast<double>(),
         .normal = best->normal.cast<double>(),
         .distance_m = best->distance_to(at.from_centre(best_level) * cell_m_),
         .variance = best->variance + square(range_sigma_m_ * best->normal.dot(at.ray)) + square(kMinDistanceSigmaM),
         .tilt_sigma = best->tilt_sigma});
  }
  return matches;
}

std::size_t PlaneMap::bytes() const {
  return faces_.size() * sizeof(Face) + blocks_.size() * sizeof(Block) + index_.bucket_count() * 3 * sizeof(Block*);
}

const PlaneMap::Block* PlaneMap::find_block(const Cell& cell) const {
  const auto found = index_.find(block_key(cell));
  return found == index_.end() ? nullptr : found->second;
}

PlaneMap::Face& PlaneMap::face_for(Face*& front, const Vec3f& ray) {
  Face*& face = front != nullptr && front->looks_away_from(ray) ? front->back : front;
  if (face == nullptr) face = &faces_.emplace_back();
  return *face;
}

/// True when the face is due to be fitted again.
bool PlaneMap::add_point(Face& face, const Vec3f& point, const Vec3f& ray) const {
  const bool trusted = face.patch && face.moments.count >= kTrustedCount;
  if (trusted && std::abs(face.patch->distance_to(point)) > kStraySigmas * range_sigma_m_) return false;
  face.moments.add(point, ray);
  if (face.last_scan == scan_count_) return false;
  face.last_scan = scan_count_;
  if (face.scans < kMinScans) ++face.scans;
  return face.scans == kMinScans && face.moments.count >= face.refit_count;
}

void PlaneMap::refit(const Refit& job) {
  Face& face = *job.face;
  const int side = 1 << job.level;
  PointMoments moments = face.moments;

  const Vec3f mean = moments.sum / moments.count;
  int axis = 0;
  if (side * cell_m_ / 2 - mean.cwiseAbs().maxCoeff(&axis) < kBorderSigmas * range_sigma_m_) {
    Cell step = Cell::Zero();
    step[axis] = mean[axis] > 0 ? side : -side;
    const Vec3f offset = step.cast<float>() * cell_m_;
    if (const Face* other = face_beside(job, step); other != nullptr && other->settled) {
      face.patch = other->patch;
      face.patch->offset_m += face.patch->normal.dot(offset);
      face.settled = std::abs(face.patch->distance_to(mean)) < kBorderSigmas * range_sigma_m_;
      if (face.settled) return;
    } else if (other != nullptr) {
      moments.add(other->moments, offset);
    }
  }

  face.patch = fit_patch(moments, range_sigma_m_);
  if (face.moments.count >= kSettledCount * static_cast<float>(side * side)) {
    face.settled = face.patch.has_value();
    // What spoils the plane may have been something that passed by.
    if (!face.settled) face.moments.fade();
  }
  face.refit_count = kRefitGrowth * face.moments.count;
}

const PlaneMap::Face* PlaneMap::face_beside(const Refit& job, const Cell& step) const {
  const Cell cell = job.cell + step;
  const Block* block = find_block(cell);
  const Face* face = block == nullptr ? nullptr : (*block)[slot_in_block(cell, job.level)];
  return face != nullptr && face->looks_away_from(job.face->moments.ray_sum.normalized()) ? face->back : face;
}

}  // namespace myotis
