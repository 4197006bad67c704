#pragma once

#include <map>
#include <memory>
#include <span>

#include "myotis/comms/document.h"
#include "myotis/core/anchor.h"
#include "myotis/survey/wall_piece.h"

namespace myotis {

struct PlacedPiece {
  std::shared_ptr<const WallPiece> piece;
  Pose T_world_piece = Pose::Identity();

  bool is_fine() const { return piece->side == WallPiece::kFineSide; }
  /// Of the whole cube, in the world.
  Box extent() const;
};

/// What a base holds of walls at one moment. It is cheap to copy, and owes nothing to the base.
struct WallNews {
  /// Coarse and fine.
  std::vector<SharedDocument> documents;
  /// As solved; a UAV's may be missing, or too few.
  std::map<NodeId, Anchors> anchors;
};

/// The newest of each piece that the team has sent, fine if that has arrived, where its anchor now lies.
class TeamWalls {
 public:
  /// Returns where something has changed. A document that holds no piece is passed over.
  std::vector<Box> update(const WallNews& news);
  /// The coarse ones first, and otherwise the oldest.
  std::vector<PlacedPiece> pieces() const;

 private:
  struct Entry {
    std::uint32_t coarse_version = 0;
    std::uint32_t fine_version = 0;
    PlacedPiece placed;
  };

  std::map<std::pair<NodeId, std::uint32_t>, Entry> entries_;
};

}  // namespace myotis
