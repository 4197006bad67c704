#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/core/fields.h"
#include "myotis/core/site_grid.h"
#include "myotis/io/yaml/yaml_value.h"

namespace myotis {

/// Reads the keys of one YAML map. A key that is absent leaves its variable at the default; a value that is unfit, or a
/// key that nothing asks for, throws InputError. What was understood is noted on the way, defaults included, so that
/// each key is listed once for reading, checking and printing.
class KeyReader {
 public:
  using Names = std::vector<std::string_view>;
  using Body = std::function<void(KeyReader&)>;

  /// Runs `body` on `map`, and returns what it understood. `path` is the map's dotted name, for messages.
  static YamlValue read_map(const YamlValue& map, const std::string& path, const Body& body);

  /// The key's value; null if it is absent or empty.
  const YamlValue* find(std::string_view key);
  void require(const Names& keys);

  void read(std::string_view key, double& value, double min, double max);
  void read(std::string_view key, int& value, double min, double max);
  void read(std::string_view key, bool& value);
  void read(std::string_view key, std::string& value);
  /// Places are written in the site's grid, and are held as local ones.
  void read(std::string_view key, Vec3& place);
  void read(std::string_view key, std::vector<Vec3>& places);
  /// A size or a shift, with each part within ±`limit`.
  void read_vector(std::string_view key, Vec3& value, double limit);
  /// A list of names, or one alone.
  void read(std::string_view key, std::vector<std::string>& names);
  /// A list of numbers, or one alone.
  void read(std::string_view key, std::vector<double>& values, double min, double max);
  void read(const Fields& fields);
  /// For a key without a default.
  template <class T, class... Range>
  void read(std::string_view key, std::optional<T>& value, Range... range) {
    if (find(key) != nullptr) read(key, value.emplace(), range...);
  }
  /// `names` are in the order of the enumeration.
  template <class Enum>
  void choose(std::string_view key, Enum& value, const Names& names) {
    value = static_cast<Enum>(choose_index(key, static_cast<std::size_t>(value), names));
  }

  /// For the places that are read from now on, also in inner maps.
  void set_site(const SiteGrid& site) { site_ = site; }

  void group(std::string_view key, const Body& body);
  /// Runs `body` on each map of a list; if the key is absent, on `default_count` empty ones.
  void list(std::string_view key, const Body& body, std::size_t default_count = 0);
  /// Reads `value` wherever `key` is asked for.
  void replace(std::string_view key, YamlValue value);

  /// "FILE:LINE: dotted.key"; the map's own line if the key is absent.
  std::string where(std::string_view key) const;
  [[noreturn]] void fail(std::string_view key, std::string_view cause_and_cure) const;

 private:
  KeyReader(YamlValue map, std::string path) : map_(std::move(map)), path_(std::move(path)) {}

  YamlValue read_inner_map(const YamlValue& map, const std::string& path, const Body& body) const;
  std::string path_of(std::string_view key) const;
  std::size_t choose_index(std::string_view key, std::size_t index, const Names& names);
  void note(std::string_view key, YamlValue value);
  void refuse_unread_keys() const;

  YamlValue map_;
  std::string path_;
  SiteGrid site_;
  std::vector<std::string> asked_;
  YamlValue understood_{.kind = YamlValue::Kind::kMap};
};

}  // namespace myotis
