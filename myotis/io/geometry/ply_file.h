#pragma once

#include <filesystem>

#include "myotis/core/mesh.h"

namespace myotis {

/// The vertices of a text or binary PLY file, and its faces, if any, as triangles. Throws InputError.
Mesh read_ply_file(const std::filesystem::path& file);

}  // namespace myotis
