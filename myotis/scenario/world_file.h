#pragma once

#include <filesystem>

#include "myotis/scenario/file_mesh.h"

// Each of these gives at least one triangle, all of them finite, or throws InputError.
namespace myotis {

/// PLY, OBJ, STL, DAE or glTF, in the file's own axes.
FileMesh read_mesh_file(const std::filesystem::path& file);

/// A CSV file of mesh,x,y,z,roll,pitch,yaw, whose paths are relative to it.
FileMesh read_tiles_file(const std::filesystem::path& file);

/// PCD, PLY, LAS or XYZ points, or an OctoMap .bt, made solid. `scale` turns the file's unit into metres.
FileMesh read_cloud_file(const std::filesystem::path& file, double scale);

}  // namespace myotis
