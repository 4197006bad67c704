#pragma once

#include <string>

#include "myotis/briefing/way_search.h"

namespace myotis {

/// A way as it is told to those who will walk it. Places on it are given by the distance along it.
struct FootRoute {
  /// Where it is lowest, or narrowest.
  struct Pinch {
    double size_m = Terrain::kFarM;
    double along_m = 0;
    Vec3 position = Vec3::Zero();
  };

  struct Stretch {
    enum class Kind { kSlope, kScramble, kShaft, kGap };

    Kind kind = Kind::kSlope;
    double along_m = 0;
    double length_m = 0;
    /// Negative downwards.
    double rise_m = 0;
    std::vector<Vec3> line;

    bool can_be_walked() const { return kind == Kind::kSlope || kind == Kind::kScramble; }
  };

  /// At waist height, or lower under a low roof. Empty if no floor is known.
  std::vector<Vec3> line;
  bool arrives = false;
  double length_m = 0;
  Pinch lowest;
  Pinch narrowest;
  /// In order: its climbs, and what cannot be walked.
  std::vector<Stretch> stretches;

  bool can_be_walked() const { return arrives && std::ranges::all_of(stretches, &Stretch::can_be_walked); }
};

FootRoute measure_route(const Terrain& terrain, const Way& way);

/// "Shaft or rock face: 15.0 m up. It cannot be walked."
std::string describe(const FootRoute::Stretch& stretch);

}  // namespace myotis
