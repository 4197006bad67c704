#include <algorithm>
#include <ranges>
#include <set>

#include "myotis/mapping/dense_map.h"

// Which anchor saw which of a DenseMap's cells, and how one anchor's cells are taken out and put in elsewhere.
namespace myotis {
namespace {

/// Submaps overlap, so that no crack opens between two that move apart. To bound the memory of a place that is flown
/// again and again, older shares of a block keep only the cells that no later one has.
constexpr std::size_t kWholeShares = 8;
constexpr HitMean kMiddleOfCell{{128, 128, 128}, 0};

void trim_shares(std::vector<SubmapShare>& shares) {
  CellSet later;
  std::size_t count = 0;
  for (SubmapShare& share : std::views::reverse(shares)) {
    if (++count > kWholeShares) share = {share.anchor, share.free & ~later, share.occupied & ~later};
    later = later | share.known();
  }
  std::erase_if(shares, [](const SubmapShare& share) { return share.known().empty(); });
}

/// Gives each cell the state that the latest anchor saw. One whose state changes is held no more surely than after one
/// reading.
void compose(DenseBlock& block) {
  CellSet free;
  CellSet occupied;
  for (const SubmapShare& share : block.shares) {
    free = (free & ~share.occupied) | share.free;
    occupied = (occupied & ~share.free) | share.occupied;
  }
  (block.occupied & ~occupied).for_each([&](int slot) {
    (*block.hits)[slot] = {};
    if (block.fine) block.fine->erase(slot);
  });
  (block.known() & ~(free | occupied)).for_each([&](int slot) { block.odds[slot] = 0; });
  (free & ~block.free).for_each([&](int slot) { block.odds[slot] = -1; });
  (occupied & ~block.occupied).for_each([&](int slot) {
    if (!block.hits) block.hits = std::make_unique<std::array<HitMean, kBlockCells>>();
    (*block.hits)[slot] = kMiddleOfCell;
    block.odds[slot] = kHitOdds;
  });
  block.free = free;
  block.occupied = occupied;
}

/// The blocks with a cell whose centre lies in one of the submap's. Transforms are in cells, here and below.
std::set<BlockIndex> blocks_under(const DenseSubmap& submap, const Pose& T_map_submap) {
  std::set<BlockIndex> found;
  const Vec3 reach = T_map_submap.linear().cwiseAbs() * Vec3::Constant(kBlockSide / 2.0) - Vec3::Constant(0.5);
  for (const auto& entry : submap.blocks) {
    const Vec3 middle = T_map_submap * Vec3((entry.first.corner().array() + 0.5) * kBlockSide);
    const BlockIndex low = BlockIndex::containing(Vec3(middle - reach), 1.0 / kBlockSide);
    const BlockIndex high = BlockIndex::containing(Vec3(middle + reach), 1.0 / kBlockSide);
    for (int z = low.z; z <= high.z; ++z) {
      for (int y = low.y; y <= high.y; ++y) {
        for (int x = low.x; x <= high.x; ++x) found.insert({x, y, z});
      }
    }
  }
  return found;
}

/// Each cell takes the state of the submap's cell at its centre, which leaves no holes. `hits` gets the mean of each
/// occupied one, as near to its true place as the cell allows.
SubmapShare resample(const DenseSubmap& submap, const Pose& T_map_submap, const BlockIndex& index,
                     std::array<HitMean, kBlockCells>& hits) {
  constexpr double kMeanSteps = 256;
  const Pose T_submap_map = T_map_submap.inverse();
  SubmapShare share{submap.anchor};
  std::optional<BlockIndex> source_index;
  const DenseSubmap::Block* source = nullptr;
  for (int slot = 0; slot < kBlockCells; ++slot) {
    const Vec3 corner = cell_of(index, slot).corner();
    const CellIndex cell = CellIndex::containing(T_submap_map * Vec3(corner.array() + 0.5), 1);
    if (source_index != block_of(cell)) {
      const auto found = submap.blocks.find(source_index.emplace(block_of(cell)));
      source = found == submap.blocks.end() ? nullptr : &found->second;
    }
    if (source == nullptr) continue;
    if (source->free.has(slot_of(cell))) share.free.add(slot);
    if (!source->occupied.has(slot_of(cell))) continue;
    share.occupied.add(slot);
    const Vec3 mean = T_map_submap * Vec3(cell.corner() + source->hits[slot_of(cell)].offset().cast<double>());
    for (int axis = 0; axis < 3; ++axis) {
      const double steps = std::clamp((mean[axis] - corner[axis]) * kMeanSteps, 0.0, kMeanSteps - 1);
      hits[slot].at[axis] = static_cast<std::uint8_t>(steps);
    }
    hits[slot].count = 1;
  }
  return share;
}

}  // namespace

DenseBlock& DenseMap::block_to_observe(const BlockIndex& index) {
  DenseBlock& block = block_to_write(index);
  if (!block.shares.empty() && block.shares.back().anchor == anchor_) return block;
  trim_shares(block.shares);
  block.shares.push_back({anchor_});
  std::ranges::replace(block.odds, std::int8_t{kMinOdds}, std::int8_t{kMinOddsOfOld});
  note_share(anchor_, index);
  return block;
}

void DenseMap::note_share(AnchorId anchor, const BlockIndex& index) {
  Footprint& footprint = footprints_[anchor];
  footprint.blocks.push_back(index);
  footprint.extent.extend(Box(index.corner() * block_m(), (index + BlockIndex{1, 1, 1}).corner() * block_m()));
}

AnchorId DenseMap::anchor_at(const Vec3& point) const {
  const auto cell = CellIndex::containing(point, cells_per_metre_);
  const DenseBlock* found = block(block_of(cell));
  if (found == nullptr) return anchor_;
  for (const SubmapShare& share : std::views::reverse(found->shares)) {
    if (share.free.has(slot_of(cell)) || share.occupied.has(slot_of(cell))) return share.anchor;
  }
  return anchor_;
}

const DenseMap::Footprint& DenseMap::footprint(AnchorId anchor) const {
  static const Footprint kNone;
  const auto found = footprints_.find(anchor);
  return found == footprints_.end() ? kNone : found->second;
}

DenseSubmap DenseMap::submap(AnchorId anchor) const {
  DenseSubmap copy{anchor};
  for (const BlockIndex& index : footprint(anchor).blocks) {
    const DenseBlock& source = *block(index);
    const auto share = std::ranges::find(source.shares, anchor, &SubmapShare::anchor);
    if (share == source.shares.end() || share->known().empty()) continue;
    DenseSubmap::Block& target = copy.blocks[index] = {share->free, share->occupied};
    if (!share->occupied.empty()) target.hits.assign(kBlockCells, kMiddleOfCell);
    (share->occupied & source.occupied).for_each([&](int slot) { target.hits[slot] = (*source.hits)[slot]; });
  }
  return copy;
}

void DenseMap::erase_submap(AnchorId anchor) {
  ++revision_;
  for (const BlockIndex& index : footprint(anchor).blocks) {
    DenseBlock& target = block_to_write(index);
    std::erase_if(target.shares, [&](const SubmapShare& share) { return share.anchor == anchor; });
    compose(target);
    revise_around(index);
  }
  footprints_.erase(anchor);
}

void DenseMap::add_submap(const DenseSubmap& submap, const Pose& T_map_submap) {
  ++revision_;
  Pose in_cells = T_map_submap;
  in_cells.translation() *= cells_per_metre_;
  std::array<HitMean, kBlockCells> hits;
  for (const BlockIndex& index : blocks_under(submap, in_cells)) {
    const SubmapShare share = resample(submap, in_cells, index, hits);
    if (share.known().empty()) continue;
    DenseBlock& target = block_to_write(index);
    target.shares.insert(std::ranges::upper_bound(target.shares, share.anchor, {}, &SubmapShare::anchor), share);
    note_share(share.anchor, index);
    compose(target);
    (share.occupied & target.occupied).for_each([&](int slot) {
      if ((*target.hits)[slot].count == 0) (*target.hits)[slot] = hits[slot];
    });
    revise_around(index);
  }
}

}  // namespace myotis
