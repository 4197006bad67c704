#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_value.h"

// Compares what today's code writes with what a release wrote. Today's may have more keys and columns.
namespace myotis {

using Json = nlohmann::json;

inline Json document_of(const YamlValue& yaml) {
  if (yaml.kind == YamlValue::Kind::kNothing) return nullptr;
  if (yaml.kind == YamlValue::Kind::kScalar) {
    const std::optional<double> number = parse_number(yaml.text);
    return number && std::isfinite(*number) ? Json(*number) : Json(yaml.text);
  }
  Json document = yaml.kind == YamlValue::Kind::kList ? Json::array() : Json::object();
  for (const YamlValue& item : yaml.items) {
    (document.is_array() ? document.emplace_back() : document[item.key]) = document_of(item);
  }
  return document;
}

inline Json yaml_document(const std::string& text) { return document_of(parse_yaml(text, "document")); }
inline Json json_document(const std::filesystem::path& file) { return Json::parse(read_text_file(file)); }

/// A list of rows, each by its columns' names. No cell may hold a comma.
inline Json csv_document(std::string_view text) {
  const std::string_view header = take_until(text, '\n');
  Json rows = Json::array();
  while (!text.empty()) {
    std::string_view cells = take_until(text, '\n');
    Json& row = rows.emplace_back();
    for (std::string_view names = header; !names.empty();) {
      const std::string name(take_until(names, ','));
      row[name] = take_until(cells, ',');
    }
  }
  return rows;
}

enum class Likeness {
  kValues,
  /// Only the types of the values, where neither is null, and the items that both lists have.
  kShape
};

/// A line for each part of `released` that `today` lacks or has otherwise.
inline std::string losses(const Json& today, const Json& released, Likeness likeness = Likeness::kValues,
                          const std::string& path = "") {
  const bool exact = likeness == Likeness::kValues;
  if (!exact && (today.is_null() || released.is_null())) return "";
  const bool same_type = std::string_view(today.type_name()) == released.type_name();
  const bool same_value =
      released.is_object() || (released.is_array() ? today.size() == released.size() : today == released);
  if (!same_type || (exact && !same_value))
    return fmt::format("{}: {} became {}\n", path, released.dump(), today.dump());

  std::string lines;
  if (released.is_array()) {
    for (std::size_t i = 0; i < std::min(today.size(), released.size()); ++i) {
      lines += losses(today[i], released[i], likeness, fmt::format("{}/{}", path, i));
    }
  } else if (released.is_object()) {
    for (const auto& item : released.items()) {
      const std::string inner = path + "/" + item.key();
      lines +=
          today.contains(item.key()) ? losses(today[item.key()], item.value(), likeness, inner) : inner + " is gone\n";
    }
  }
  return lines;
}

}  // namespace myotis
