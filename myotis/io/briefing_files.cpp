#include "myotis/io/briefing_files.h"

#include "myotis/core/artifact_class.h"

namespace myotis {
namespace {

/// As in "A12-survivor.webp".
bool is_picture_of_a_find(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  const std::size_t dash = stem.find_first_not_of("0123456789", 1);
  return (file.extension() == ".webp" || file.extension() == ".jpeg") && stem.starts_with('A') && dash > 1 &&
         dash < stem.size() && stem[dash] == '-' && artifact_class_named(stem.substr(dash + 1));
}

}  // namespace

std::vector<std::filesystem::path> files_of_briefing(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const char* name : {"briefing.html", "routes.geojson", "map.las", "map.glb", "plan.dxf"}) {
    if (exists(folder / name, absent)) files.push_back(folder / name);
  }
  for (const auto& entry : std::filesystem::directory_iterator(folder / "pictures", absent)) {
    if (is_picture_of_a_find(entry.path())) files.push_back(entry.path());
  }
  return files;
}

}  // namespace myotis
