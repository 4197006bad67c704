#pragma once

#include <filesystem>

#include "myotis/core/mesh.h"

// Each of these gives at least one triangle, all of them finite, or throws InputError.
namespace myotis {

/// PLY, OBJ, STL, DAE or glTF, in the file's own axes.
Mesh read_mesh_file(const std::filesystem::path& file);

/// A CSV file of mesh,x,y,z,roll,pitch,yaw, whose paths are relative to it.
Mesh read_tiles_file(const std::filesystem::path& file);

/// PCD, PLY points or OctoMap .bt, made solid. `scale` turns the file's unit into metres.
Mesh read_cloud_file(const std::filesystem::path& file, double scale);

}  // namespace myotis
