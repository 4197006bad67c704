#pragma once

#include <span>

#include "myotis/core/mesh.h"

namespace myotis {

/// Turned about x, y and then z by `angles`, and then moved.
Pose pose_of_angles(const Vec3& position, const Vec3& angles);

/// Adds `part` to `mesh`, moved by `T_mesh_part`.
void append_placed(Mesh& mesh, const Mesh& part, const Pose& T_mesh_part);

Mesh mesh_of_box(const Box& box);
Box bounding_box(const Mesh& mesh);

/// The surface of an octree's cubes, without the faces that two of them share.
Mesh mesh_of_cubes(std::span<const Box> cubes);

/// A surface through scanned points: each becomes a small square in the plane of its neighbours, wide enough to close
/// the gaps to them. Surfaces gain no thickness, and their edges about one point spacing. Points must be finite.
Mesh mesh_of_points(std::span<const Vec3f> points);

}  // namespace myotis
