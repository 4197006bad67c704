#pragma once

#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// How far one scan saw in each direction.
class FreeView {
 public:
  explicit FreeView(std::span<const Vec3> returns);

  /// Whether the rays on all sides of `point` went well past it.
  bool sees_through(const Vec3& point) const;

 private:
  /// The nearest return of each cell of directions, row by row; infinite without one.
  std::vector<double> ranges_m_;
};

}  // namespace myotis
