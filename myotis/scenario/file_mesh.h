#pragma once

#include <string>

#include "myotis/core/mesh.h"
#include "myotis/io/geometry/floating_origin.h"
#include "myotis/io/recording/warnings.h"

namespace myotis {

/// A mesh as files give it, which may lie too far out for floats: its vertices count from `origin`.
struct FileMesh : Mesh {
  FloatingOrigin origin;
  /// Each is "FILE: cause; cure".
  Warnings warnings;

  Vec3 place_of(const Vec3f& vertex) const { return origin.position() + vertex.cast<double>(); }

  void append(const FileMesh& part, const Eigen::Affine3d& T_whole_part) {
    const auto first = static_cast<std::uint32_t>(vertices.size());
    for (const Vec3f& vertex : part.vertices) vertices.push_back(origin.offset(T_whole_part * part.place_of(vertex)));
    for (const auto& [a, b, c] : part.triangles) triangles.push_back({first + a, first + b, first + c});
    for (const std::string& warning : part.warnings.texts()) warnings.add(warning);
  }
};

}  // namespace myotis
