#include "myotis/survey/wall_surveyor.h"

#include <functional>
#include <utility>

namespace myotis {
namespace {

/// As far as the LiDAR's returns are mapped, by default.
constexpr double kSurveyReachM = 20;
/// Of a fine piece's voxels: what is worth a first piece or a prompt one, and what is worth a late one.
constexpr int kManyVoxels = 30;
constexpr int kFewVoxels = 6;
/// A tile whose place in the world has moved by more than this since it was sent shows another place now.
constexpr double kSamePlaceWithinM = 0.3;

/// With drift, a wall is seen again up to so many voxels in front of itself.
constexpr int kCreepVoxels = 3;

/// What was last sent of a voxel of one tile's grid, which may lie in a tile beside it.
using EarlierVoxel = std::function<Voxel(const VoxelIndex&)>;

bool stands_in_open_space(const VoxelIndex& index, const Voxel& surface, const EarlierVoxel& earlier) {
  // What has appeared itself was open space before.
  const auto was_open = [&](const VoxelIndex& at) { return earlier(at).is_free() || earlier(at).appeared; };
  for (int side = 0; side < Voxel::kSides; ++side) {
    // Amid what was free, it is open on both sides, and may face either.
    const bool is_across = side / 2 == surface.facing / 2;
    VoxelIndex at = index;
    for (int step = 0; step < (is_across ? kCreepVoxels : 1); ++step) {
      at = at + VoxelIndex::towards(side);
      if (!was_open(at)) return false;
    }
  }
  return true;
}

struct Change {
  int voxels = 0;
  /// Of the surfaces that it has now: all, those that are new to it, and those among them that have appeared.
  int surfaces = 0;
  int new_surfaces = 0;
  int appeared = 0;
};

/// Also marks the surfaces of `now` that stand in what was open space.
Change compare(const WallPiece& before, const EarlierVoxel& earlier, WallPiece& now) {
  Change change;
  for (std::size_t place = 0; place < now.voxels.size(); ++place) {
    Voxel& voxel = now.voxels[place];
    const Voxel old = before.voxels.empty() ? Voxel{} : before.voxels[place];
    change.voxels += static_cast<int>(voxel.kind != old.kind || voxel.searched != old.searched);
    if (!voxel.is_surface()) continue;
    ++change.surfaces;
    change.new_surfaces += static_cast<int>(!old.is_surface());
    const bool is_new = old.is_free() && stands_in_open_space(now.index_of(place), voxel, earlier);
    voxel.appeared = old.appeared || is_new;
    change.appeared += static_cast<int>(is_new);
  }
  return change;
}

void tie_to_newest_anchor(const Vec3& corner, const Anchors& anchors, WallPiece& piece) {
  const Anchor anchor = anchors.empty() ? Anchor{} : anchors.back();
  piece.anchor = std::max(static_cast<int>(anchors.size()) - 1, 0);
  piece.T_anchor_piece = anchor.T_odom_anchor.inverse() * Eigen::Translation3d(corner);
  piece.T_world_piece = anchor.T_world_anchor * piece.T_anchor_piece;
}

bool shows_another_place(const WallPiece& sent, const WallPiece& now, const Anchors& anchors) {
  if (sent.voxels.empty() || sent.anchor >= std::ssize(anchors)) return false;
  const Pose T_world_sent = anchors[sent.anchor].T_world_anchor * sent.T_anchor_piece;
  return (T_world_sent.translation() - now.T_world_piece.translation()).norm() > kSamePlaceWithinM;
}

}  // namespace

void WallSurveyor::update(Time now, const View& view, NetworkNode& network) {
  if (!settings_.send) return;
  if (const TileIndex here = tile_containing(view.position, view.dense); view.in_fog) {
    tiles_[here].foggy = true;
    held_back_.insert(here);
  }
  if (!round_.due(now)) return;

  const auto is_near = [&](const TileIndex& tile) {
    return extent_of(tile, view.dense).exteriorDistance(view.position) <= kSurveyReachM;
  };
  const Box first = extent_of({}, view.dense);
  for_each_index_near<TileIndex>(view.position - first.min(), kSurveyReachM, 1 / first.sizes().x(),
                                 [&](const TileIndex& tile) {
                                   if (is_near(tile)) visit(now, tile, false, view, network);
                                 });
  for (const TileIndex& tile : std::vector(held_back_.begin(), held_back_.end())) {
    if (!is_near(tile)) visit(now, tile, true, view, network);
  }
}

void WallSurveyor::finish(Time now, const View& view, NetworkNode& network) {
  round_.expire();
  update(now, view, network);
  while (!held_back_.empty()) visit(now, TileIndex(*held_back_.begin()), true, view, network);
}

void WallSurveyor::visit(Time now, const TileIndex& index, bool last_chance, const View& view, NetworkNode& network) {
  const bool was_held_back = held_back_.erase(index) > 0;
  const std::uint32_t revision = revision_of(index, view.dense);
  if (revision == 0) return;
  Tile& tile = tiles_[index];
  const bool has_changed = std::exchange(tile.revision, revision) != revision;
  if (!has_changed && !was_held_back) return;
  const bool is_overdue = last_chance || seconds(now - tile.sent.time) >= settings_.resend_after_s;
  if (!has_changed && !is_overdue) {
    held_back_.insert(index);
    return;
  }

  WallPiece fine = survey_tile(index, WallPiece::kFineSide, view.dense, view.facets);
  fine.time = now;
  fine.foggy = tile.foggy;
  tie_to_newest_anchor(extent_of(index, view.dense).min(), view.anchors, fine);
  if (shows_another_place(tile.sent, fine, view.anchors)) tile.sent = {};
  const Change change = compare(
      tile.sent, [&](const VoxelIndex& at) { return sent_voxel(index, at); }, fine);
  const bool is_urgent = change.appeared >= kFewVoxels || fine.foggy != tile.sent.foggy ||
                         change.new_surfaces >= std::max<double>(kManyVoxels, settings_.resend_share * change.surfaces);
  if (is_urgent || (is_overdue && change.voxels >= kFewVoxels)) {
    send(index, std::move(fine), view, network);
  } else if (!last_chance && change.voxels > 0) {
    held_back_.insert(index);
  }
}

Voxel WallSurveyor::sent_voxel(const TileIndex& tile, const VoxelIndex& index) const {
  constexpr int kSide = WallPiece::kFineSide;
  const auto step = TileIndex::containing(index.corner(), 1.0 / kSide);
  const auto found = tiles_.find(tile + step);
  if (found == tiles_.end()) return {};
  return found->second.sent.at(index + VoxelIndex{-kSide * step.x, -kSide * step.y, -kSide * step.z});
}

void WallSurveyor::send(const TileIndex& index, WallPiece fine, const View& view, NetworkNode& network) {
  Tile& tile = tiles_[index];
  if (tile.sent.voxels.empty()) tile.index = pieces_++;

  WallPiece coarse = survey_tile(index, WallPiece::kCoarseSide, view.dense, view.facets);
  std::tie(coarse.time, coarse.anchor, coarse.T_anchor_piece, coarse.T_world_piece, coarse.foggy) =
      std::tie(fine.time, fine.anchor, fine.T_anchor_piece, fine.T_world_piece, fine.foggy);
  for (std::size_t place = 0; place < fine.voxels.size(); ++place) {
    if (!fine.voxels[place].appeared) continue;
    const auto holder = VoxelIndex::containing(fine.point_of(place), 1 / coarse.voxel_m);
    coarse.voxels[coarse.place_of(holder)].appeared = true;
  }
  network.publish(Topic::kCoarseWalls, tile.index, to_wire(std::move(coarse)));
  network.publish(Topic::kFineWalls, tile.index, to_wire(fine));
  tile.sent = std::move(fine);
}

}  // namespace myotis
