#pragma once

#include <vector>

#include "myotis/mapping/point_index.h"

namespace myotis {

/// A sparse set of places on the floor that looked safe to land on.
class LandMap {
 public:
  /// Keeps the spot unless another is near.
  void add(const Anchored& spot);
  void follow(const AnchorMoves& moves);

  const std::vector<Anchored>& all() const { return spots_; }

 private:
  static constexpr double kSpacingM = 2.5;

  std::vector<Anchored> spots_;
  PointIndex index_{4 * kSpacingM};
};

}  // namespace myotis
