#include "myotis/mapping/dense_map.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

/// Parts with this many times fewer returns than their cell's fullest are noise.
constexpr int kFaintFactor = 5;
constexpr std::size_t kMaxRefinedBlocks = 400;
/// Range noise spreads a surface over neighbouring parts; only those near the local peak are the surface.
constexpr double kShareOfPeak = 0.6;

int part_slot(const CellIndex& part) { return (part.x & 3) | (part.y & 3) << 2 | (part.z & 3) << 4; }
CellIndex cell_of_part(const CellIndex& part) { return {part.x >> 2, part.y >> 2, part.z >> 2}; }

}  // namespace

DenseMap::DenseMap(const DenseMapSettings& settings) : settings_(settings), cells_per_metre_(1 / settings.cell_m) {}

DenseBlock& DenseMap::block_to_write(const BlockIndex& index) {
  std::unique_ptr<DenseBlock>& found = blocks_[index];
  if (!found) found = std::make_unique<DenseBlock>();
  return *found;
}

void DenseMap::revise_around(const BlockIndex& index) {
  blocks_.at(index)->revision = revision_;
  for (int side = 0; side < 6; ++side) {
    const auto next = blocks_.find(index + BlockIndex::towards(side));
    if (next != blocks_.end()) next->second->revision = revision_;
  }
}

void DenseMap::reveal(const Vec3& centre, double radius_m) {
  ++revision_;
  for_each_index_near<CellIndex>(centre, radius_m, cells_per_metre_, [&](const CellIndex& cell) {
    if ((centre_of(cell) - centre).norm() > radius_m) return;
    DenseBlock& target = block_to_observe(block_of(cell));
    if (target.odds[slot_of(cell)] != 0) return;
    target.odds[slot_of(cell)] = -1;
    target.free.add(slot_of(cell));
    target.shares.back().set_free(slot_of(cell));
    revise_around(block_of(cell));
  });
}

void DenseMap::forget_occupied(const Vec3& centre, double radius_m) {
  ++revision_;
  for_each_index_near<CellIndex>(centre, radius_m, cells_per_metre_, [&](const CellIndex& cell) {
    if ((centre_of(cell) - centre).norm() > radius_m || at(centre_of(cell)) != Occupancy::kOccupied) return;
    DenseBlock& target = block_to_write(block_of(cell));
    const int slot = slot_of(cell);
    target.odds[slot] = 0;
    target.occupied.remove(slot);
    (*target.hits)[slot] = {};
    if (target.fine) target.fine->erase(slot);
    for (SubmapShare& share : target.shares) {
      share.free.remove(slot);
      share.occupied.remove(slot);
    }
    revise_around(block_of(cell));
  });
}

void DenseMap::refine(const Vec3& centre, double radius_m) {
  ++revision_;
  for_each_index_near<BlockIndex>(centre, radius_m, 1 / block_m(), [&](const BlockIndex& index) {
    DenseBlock& target = block_to_write(index);
    if (target.fine) return;
    target.fine = std::make_unique<tsl::robin_map<int, FineCounts>>();
    refined_.push_back(index);
  });
  for (; refined_.size() > kMaxRefinedBlocks; refined_.pop_front()) {
    DenseBlock& lapsed = block_to_write(refined_.front());
    lapsed.fine.reset();
    lapsed.revision = revision_;
  }
}

Occupancy DenseMap::at(const Vec3& point) const {
  const auto cell = CellIndex::containing(point, cells_per_metre_);
  const DenseBlock* found = block(block_of(cell));
  const int odds = found != nullptr ? found->odds[slot_of(cell)] : 0;
  if (odds == 0) return Occupancy::kUnknown;
  return odds < 0 ? Occupancy::kFree : Occupancy::kOccupied;
}

std::optional<RayStop> DenseMap::cast(const Vec3& origin, const Vec3& direction, double range_m) const {
  // Every cell that the ray touches, so that it cannot slip between two that meet at an edge.
  CellIndex cell = CellIndex::containing(origin, cells_per_metre_);
  const Vec3 inside = origin * cells_per_metre_ - cell.corner();
  const Eigen::Array3d across_m = cell_m() / direction.array().abs().max(1e-12);
  Eigen::Array3d border_m = (direction.array() > 0).select(1 - inside.array(), inside.array()) * across_m;
  const CellIndex step{direction.x() > 0 ? 1 : -1, direction.y() > 0 ? 1 : -1, direction.z() > 0 ? 1 : -1};

  const DenseBlock* current = block(block_of(cell));
  double distance_m = 0;
  const auto cross = [&](int& coordinate, int by, double& border, double across) {
    distance_m = border;
    border += across;
    coordinate += by;
    if (coordinate >> 3 != (coordinate - by) >> 3) current = block(block_of(cell));
  };
  while (distance_m <= range_m) {
    const int odds = current != nullptr ? current->odds[slot_of(cell)] : 0;
    if (odds >= 0) return RayStop{odds == 0 ? Occupancy::kUnknown : Occupancy::kOccupied, distance_m};
    if (border_m.x() <= border_m.y() && border_m.x() <= border_m.z()) {
      cross(cell.x, step.x, border_m.x(), across_m.x());
    } else if (border_m.y() <= border_m.z()) {
      cross(cell.y, step.y, border_m.y(), across_m.y());
    } else {
      cross(cell.z, step.z, border_m.z(), across_m.z());
    }
  }
  return std::nullopt;
}

bool DenseMap::in_sight(const Vec3& a, const Vec3& b) const { return !cast(a, (b - a).normalized(), (b - a).norm()); }

Vec3f DenseMap::hit_point(const BlockIndex& index, const DenseBlock& block, int slot) const {
  return (cell_of(index, slot).corner().cast<float>() + (*block.hits)[slot].offset()) * static_cast<float>(cell_m());
}

int DenseMap::fine_count(const CellIndex& part) const {
  const CellIndex cell = cell_of_part(part);
  const DenseBlock* owner = block(block_of(cell));
  if (owner == nullptr || !owner->fine) return 0;
  const auto counts = owner->fine->find(slot_of(cell));
  return counts == owner->fine->end() ? 0 : counts->second[part_slot(part)];
}

void DenseMap::append_refined(const CellIndex& cell, const FineCounts& counts, std::vector<Vec3f>& points) const {
  const int faint = std::ranges::max(counts) / kFaintFactor;
  for (int slot = 0; slot < static_cast<int>(counts.size()); ++slot) {
    if (counts[slot] <= faint) continue;
    const CellIndex part{cell.x * kFineSide + (slot & 3), cell.y * kFineSide + (slot >> 2 & 3),
                         cell.z * kFineSide + (slot >> 4)};
    bool peak = true;
    for (int side = 0; side < 6 && peak; ++side) {
      const CellIndex next = part + CellIndex::towards(side);
      peak = counts[slot] >= kShareOfPeak * (cell_of_part(next) == cell ? counts[part_slot(next)] : fine_count(next));
    }
    if (peak) points.emplace_back(((part.corner().array() + 0.5) * cell_m() / kFineSide).cast<float>());
  }
}

void DenseMap::append_surface(const BlockIndex& index, std::vector<Vec3f>& points) const {
  const DenseBlock* found = block(index);
  if (found == nullptr) return;
  found->occupied.for_each([&](int slot) {
    if (found->fine && found->fine->contains(slot)) {
      append_refined(cell_of(index, slot), found->fine->at(slot), points);
    } else {
      points.push_back(hit_point(index, *found, slot));
    }
  });
}

std::vector<BlockIndex> DenseMap::block_indices() const {
  std::vector<BlockIndex> indices;
  indices.reserve(blocks_.size());
  for (const auto& entry : blocks_) indices.push_back(entry.first);
  std::ranges::sort(indices);
  return indices;
}

}  // namespace myotis
