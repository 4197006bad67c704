#pragma once

#include <map>
#include <utility>
#include <vector>

#include "myotis/sim/camera/prop.h"

namespace myotis {

/// Litter on the floors, for cameras only. The place alone decides what lies there, so all UAVs see the same.
class Clutter {
 public:
  explicit Clutter(std::uint64_t seed) : seed_(seed) {}

  /// Those near enough to `eye` to be made out, and not hidden from it. They last as long as this object.
  std::vector<const Prop*> seen_from(const Vec3& eye, const World& world);

 private:
  using Column = std::pair<int, int>;

  std::vector<Prop> scatter_in(const Column& column, const World& world) const;

  std::uint64_t seed_;
  std::map<Column, std::vector<Prop>> columns_;
};

}  // namespace myotis
