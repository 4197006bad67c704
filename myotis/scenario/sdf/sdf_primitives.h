#pragma once

#include <optional>

#include "myotis/core/mesh.h"
#include "myotis/scenario/sdf/sdf_element.h"

namespace myotis {

/// A <box>, <plane>, <sphere>, <ellipsoid>, <cylinder>, <cone>, <capsule> or <polyline>; nothing for any other shape.
std::optional<Mesh> mesh_of_sdf_primitive(const SdfElement& shape);

/// Centred on the origin.
Mesh mesh_of_plane(const Vec3& normal, const Vec2& size_m);

}  // namespace myotis
