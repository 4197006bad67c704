#include "myotis/io/yaml/common_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

void make_relative(YamlValue& path, const std::filesystem::path& folder) {
  if (!std::filesystem::path(path.text).is_absolute()) return;
  std::error_code unreadable;
  const std::filesystem::path relative = std::filesystem::relative(path.text, folder / ".", unreadable);
  if (!unreadable) path.text = relative.string();
}

}  // namespace

void read_format_key(KeyReader& keys) {
  int format = 1;
  keys.read("format", format, 1, INFINITY);
  if (format != 1) keys.fail("format", "this version reads format 1 only; use a newer Myotis");
}

void blame_key(const KeyReader& keys, std::string_view key, const std::function<void()>& load) {
  try {
    load();
  } catch (const InputError& error) {
    keys.fail(key, error.what());
  }
}

std::filesystem::path read_path_key(KeyReader& keys, std::string_view key, const std::filesystem::path& folder) {
  YamlValue value = *keys.find(key);
  const std::string written = value.text;
  make_relative(value, folder);
  keys.replace(key, value);
  std::string name;
  keys.read(key, name);
  return path_from(folder, written);
}

std::vector<std::filesystem::path> read_paths_key(KeyReader& keys, std::string_view key,
                                                  const std::filesystem::path& folder) {
  if (const YamlValue* given = keys.find(key)) {
    YamlValue value = *given;
    make_relative(value, folder);
    for (YamlValue& item : value.items) make_relative(item, folder);
    keys.replace(key, value);
  }
  std::vector<std::string> names;
  keys.read(key, names);
  std::vector<std::filesystem::path> paths;
  paths.reserve(names.size());
  for (const std::string& name : names) paths.push_back(path_from(folder, name));
  return paths;
}

Box read_box_keys(KeyReader& keys) {
  Box box;
  keys.require({"min", "max"});
  keys.read("min", box.min());
  keys.read("max", box.max());
  if (box.isEmpty()) keys.fail("max", "lies below min on some axis; swap those numbers");
  return box;
}

std::optional<Box> read_optional_box(KeyReader& keys, std::string_view key) {
  std::optional<Box> box;
  if (keys.find(key) != nullptr) keys.group(key, [&](KeyReader& corners) { box = read_box_keys(corners); });
  return box;
}

void read_name_key(KeyReader& keys, std::string& name) {
  keys.read("name", name);
  const auto plain = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_' || letter == '-'; };
  if (name.size() > 64 || !std::ranges::all_of(name, plain)) {
    keys.fail("name", fmt::format("'{}' cannot name a folder; use up to 64 of a-z, A-Z, 0-9, _ and -", name));
  }
}

void read_lidar_model_keys(KeyReader& keys, Lidar& lidar, double& sweep_s) {
  double vertical_fov_deg = degrees(lidar.vertical_fov);
  keys.read({{"columns", &lidar.columns, 16, 4096},
             {"rings", &lidar.rings, 2, 256},
             {"vertical_fov_deg", &vertical_fov_deg, 1, 180},
             {"min_range_m", &lidar.min_range_m, 0.01, 10},
             {"max_range_m", &lidar.max_range_m, 3, 300},
             {"sweep_s", &sweep_s, 0, 1}});
  lidar.vertical_fov = radians(vertical_fov_deg);
}

}  // namespace myotis
