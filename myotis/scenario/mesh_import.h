#pragma once

#include <filesystem>

#include "myotis/scenario/file_mesh.h"

namespace myotis {

/// An OBJ, STL, DAE or glTF file, in its own axes. Throws InputError. Assimp reads it in a child process with bounded
/// memory and time, as a small file can make Assimp crash or fill any memory.
FileMesh import_mesh(const std::filesystem::path& file);

}  // namespace myotis
