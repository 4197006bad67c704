#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace myotis {

/// A YAML document, or a part of one, that remembers where it was written.
struct YamlValue {
  enum class Kind { kNothing, kScalar, kList, kMap };

  Kind kind = Kind::kNothing;
  /// Of a scalar.
  std::string text;
  /// A list's items, or a map's values in the order written.
  std::vector<YamlValue> items;
  /// Its name, if it lies in a map.
  std::string key;
  /// "FILE:LINE", or "FILE: --set KEY=VALUE".
  std::string where;

  const YamlValue* find(std::string_view name) const;
};

/// Resolves anchors and merge keys. Throws InputError, also for a key that a map repeats.
YamlValue parse_yaml(const std::string& text, const std::string& file);

/// Applies "KEY=VALUE", where KEY is a dotted path of names and list indices and VALUE is YAML. Makes what is missing
/// on the way; the index just past a list's end appends to it.
void apply_override(YamlValue& root, const std::string& assignment, const std::string& file);

std::string yaml_text(const YamlValue& root);

}  // namespace myotis
