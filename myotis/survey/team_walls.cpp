#include "myotis/survey/team_walls.h"

#include <utility>

namespace myotis {
namespace {

/// A piece stays where it is until a solution moves a corner of it by this much.
constexpr double kLeastShiftM = 0.05;

Pose solved_pose(const WallPiece& piece, NodeId uav, const WallNews& news) {
  const auto found = news.anchors.find(uav);
  if (found == news.anchors.end() || piece.anchor >= std::ssize(found->second)) return piece.T_world_piece;
  return found->second[piece.anchor].T_world_anchor * piece.T_anchor_piece;
}

}  // namespace

Box PlacedPiece::extent() const {
  return Box(Vec3::Zero(), Vec3::Constant(piece->size_m())).transformed(T_world_piece);
}

std::vector<Box> TeamWalls::update(const WallNews& news) {
  std::vector<Box> changed;
  const auto replace = [&](PlacedPiece& held, PlacedPiece newer) {
    if (held.piece) changed.push_back(held.extent());
    held = std::move(newer);
    changed.push_back(held.extent());
  };
  for (const SharedDocument& document : news.documents) {
    Entry& entry = entries_[{document->owner, document->index}];
    std::uint32_t& version = document->topic == Topic::kFineWalls ? entry.fine_version : entry.coarse_version;
    if (std::exchange(version, document->version) == document->version) continue;
    std::optional<WallPiece> piece = from_wire<WallPiece>(document->bytes);
    const WallPiece* held = entry.placed.piece.get();
    if (!piece || (held != nullptr && std::pair(piece->time, piece->side) < std::pair(held->time, held->side)))
      continue;
    const Pose T_world_piece = solved_pose(*piece, document->owner, news);
    replace(entry.placed, {std::make_shared<const WallPiece>(std::move(*piece)), T_world_piece});
  }
  for (auto& [key, entry] : entries_) {
    if (!entry.placed.piece) continue;
    PlacedPiece moved{entry.placed.piece, solved_pose(*entry.placed.piece, key.first, news)};
    const Pose shift = entry.placed.T_world_piece.inverse() * moved.T_world_piece;
    const double shift_m =
        shift.translation().norm() + moved.piece->size_m() * (shift.linear() - Mat3::Identity()).norm();
    if (shift_m >= kLeastShiftM) replace(entry.placed, std::move(moved));
  }
  return changed;
}

std::vector<PlacedPiece> TeamWalls::pieces() const {
  std::vector<PlacedPiece> all;
  for (const auto& [key, entry] : entries_) {
    if (entry.placed.piece) all.push_back(entry.placed);
  }
  std::ranges::stable_sort(all, {}, [](const PlacedPiece& one) { return std::pair(one.is_fine(), one.piece->time); });
  return all;
}

}  // namespace myotis
