#include "myotis/scenario/sdf/sdf_resources.h"

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/world_file.h"

namespace myotis {
namespace {

/// "https://HOST/1.0/OWNER/models/NAME/VERSION/files/PATH" gives "NAME/PATH".
std::string path_of_fuel_uri(std::string_view uri) {
  constexpr std::string_view kModels = "/models/";
  constexpr std::string_view kFiles = "files/";
  if (uri.find(kModels) == std::string_view::npos) return "";
  uri.remove_prefix(uri.find(kModels) + kModels.size());
  std::string path(take_until(uri, '/'));
  if (const std::size_t files = uri.find(kFiles); files != std::string_view::npos)
    path.append("/").append(uri.substr(files + kFiles.size()));
  constexpr std::string_view kBlank = "%20";
  for (std::size_t at = path.find(kBlank); at != std::string::npos; at = path.find(kBlank, at))
    path.replace(at, kBlank.size(), " ");
  return path;
}

/// Of the files that a model's folder lists, that of the latest version of SDF.
std::filesystem::path sdf_file_in(const std::filesystem::path& folder) {
  if (!exists(folder / "model.config")) return folder / "model.sdf";
  const std::vector<SdfElement> listed = SdfElement::root_of(folder / "model.config").children("sdf");
  const auto latest = std::ranges::max_element(listed, {}, [](const SdfElement& file) {
    const std::string version = file.attribute("version");
    return std::pair(version.size(), version);
  });
  return path_from(folder, latest == listed.end() ? "model.sdf" : latest->text());
}

}  // namespace

SdfResources::SdfResources(const std::filesystem::path& world, std::vector<std::filesystem::path> model_paths)
    : folders_(std::move(model_paths)) {
  for (const char* beside : {"", "models", "../models", ".."}) folders_.push_back(world.parent_path() / beside);
}

std::optional<std::filesystem::path> SdfResources::find(const SdfElement& uri) const {
  constexpr std::string_view kSchemeEnd = "://";
  std::string name = uri.text();
  std::vector<std::filesystem::path> folders = folders_;
  if (!name.starts_with("model://")) folders.insert(folders.begin(), uri.file().parent_path());
  if (name.starts_with("http://") || name.starts_with("https://")) {
    name = path_of_fuel_uri(name);
  } else if (const std::size_t end = name.find(kSchemeEnd); end != std::string::npos) {
    name.erase(0, end + kSchemeEnd.size());
  }
  if (name.empty()) return std::nullopt;
  for (const std::filesystem::path& folder : folders) {
    const std::filesystem::path path = path_from(folder, name);
    std::error_code unreadable;
    if (is_regular_file(path, unreadable) || exists(path / "model.config", unreadable) ||
        exists(path / "model.sdf", unreadable))
      return path;
  }
  return std::nullopt;
}

SdfElement SdfResources::model(const SdfElement& uri) {
  const std::optional<std::filesystem::path> path = find(uri);
  if (!path) return {};
  SdfElement& model = models_[canonical(*path)];
  if (!model) model = SdfElement::root_of(is_directory(*path) ? sdf_file_in(*path) : *path);
  return model;
}

const FileMesh* SdfResources::mesh(const SdfElement& uri) {
  const std::optional<std::filesystem::path> path = find(uri);
  if (!path) return nullptr;
  const auto [entry, is_new] = meshes_.try_emplace(canonical(*path));
  try {
    if (is_new) entry->second = read_mesh_file(*path);
  } catch (const InputError& error) {
    uri.fail(error.what());
  }
  return &entry->second;
}

}  // namespace myotis
