#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <vector>

#include "myotis/scenario/file_mesh.h"
#include "myotis/scenario/sdf/sdf_element.h"

namespace myotis {

/// Finds what a Gazebo world's URIs name, on this machine alone, and reads each file once.
class SdfResources {
 public:
  /// Looks in `model_paths`, and then beside `world`: in its folder and the one above, and in models/ of each.
  SdfResources(const std::filesystem::path& world, std::vector<std::filesystem::path> model_paths);

  /// The <sdf> element of the model that `uri` names; none if there is no such model.
  SdfElement model(const SdfElement& uri);
  /// Null if there is no such file.
  const FileMesh* mesh(const SdfElement& uri);

 private:
  std::optional<std::filesystem::path> find(const SdfElement& uri) const;

  std::vector<std::filesystem::path> folders_;
  std::map<std::filesystem::path, SdfElement> models_;
  std::map<std::filesystem::path, FileMesh> meshes_;
};

}  // namespace myotis
