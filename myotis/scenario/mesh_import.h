#pragma once

#include <filesystem>

#include "myotis/core/mesh.h"

namespace myotis {

/// An OBJ, STL, DAE or glTF file, in its own axes. Throws InputError. Assimp reads it in a child process with bounded
/// memory and time, as a small file can make Assimp crash or fill any memory.
Mesh import_mesh(const std::filesystem::path& file);

}  // namespace myotis
