#pragma once

#include <fmt/format.h>

#include <string_view>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"

namespace myotis {

/// Counts the parts of a mesh before they are put together, as a short file can use one part very many times.
class MeshTally {
 public:
  /// Throws InputError, starting with `where`, once the whole is too large.
  void add(std::size_t vertices, std::size_t triangles, std::string_view where) {
    vertices_ += vertices;
    triangles_ += triangles;
    if (vertices_ <= kMaxGeometryItems && triangles_ <= kMaxGeometryItems) return;
    throw InputError(fmt::format("{}: makes over {} vertices or triangles in all; simplify the meshes, or use fewer",
                                 where, kMaxGeometryItems));
  }

 private:
  std::size_t vertices_ = 0;
  std::size_t triangles_ = 0;
};

}  // namespace myotis
