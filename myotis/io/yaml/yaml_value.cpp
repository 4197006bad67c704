#include "myotis/io/yaml/yaml_value.h"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_builder.h"

namespace myotis {
namespace {

using YamlKind = YamlValue::Kind;

YamlValue& child_to_override(YamlValue& parent, std::string_view name, const std::string& where) {
  std::size_t index = SIZE_MAX;
  const bool is_index = !name.empty() && std::from_chars(name.begin(), name.end(), index).ptr == name.end();
  if (parent.kind == YamlKind::kNothing) parent.kind = is_index ? YamlKind::kList : YamlKind::kMap;
  if (parent.kind == YamlKind::kScalar) {
    throw InputError(
        fmt::format("{}: '{}' is a single value, with no '{}' in it; shorten the key", where, parent.key, name));
  }
  if (parent.kind == YamlKind::kMap) {
    index = std::ranges::find(parent.items, name, &YamlValue::key) - parent.items.begin();
  } else if (!is_index || index > parent.items.size()) {
    throw InputError(fmt::format("{}: '{}' is a list of {}, with no item '{}'; count its items from 0", where,
                                 parent.key, parent.items.size(), name));
  }
  if (index == parent.items.size()) parent.items.push_back({.key = std::string(name), .where = where});
  return parent.items[index];
}

void emit_yaml(const YamlValue& value, YAML::Emitter& out) {
  if (value.kind == YamlKind::kScalar) {
    out << value.text;
    return;
  }
  const bool map = value.kind == YamlKind::kMap;
  const bool flat =
      std::ranges::all_of(value.items, [](const YamlValue& item) { return item.kind == YamlKind::kScalar; });
  out << (value.items.empty() || (flat && !map) ? YAML::Flow : YAML::Block) << (map ? YAML::BeginMap : YAML::BeginSeq);
  for (const YamlValue& item : value.items) {
    if (map) out << YAML::Key << item.key << YAML::Value;
    emit_yaml(item, out);
  }
  out << (map ? YAML::EndMap : YAML::EndSeq);
}

}  // namespace

const YamlValue* YamlValue::find(std::string_view name) const {
  const auto item = std::ranges::find(items, name, &YamlValue::key);
  return item == items.end() ? nullptr : &*item;
}

YamlValue parse_yaml(const std::string& text, const std::string& file) {
  return build_yaml(text, [&](int line) { return fmt::format("{}:{}", file, line); });
}

void apply_override(YamlValue& root, const std::string& assignment, const std::string& file) {
  const std::string where = fmt::format("{}: --set {}", file, assignment);
  std::string_view text = assignment;
  std::string_view path = trimmed(take_until(text, '='));
  if (path.empty() || trimmed(text).empty()) {
    throw InputError(where + ": no key or no value; write KEY=VALUE, as in duration_s=600");
  }
  if (std::cmp_greater(std::ranges::count(path, '.'), kMaxYamlDepth)) {
    throw InputError(fmt::format("{}: nested over {} deep; shorten the key", where, kMaxYamlDepth));
  }
  YamlValue* target = &root;
  while (!path.empty()) target = &child_to_override(*target, take_until(path, '.'), where);
  YamlValue value = build_yaml(std::string(text), [&](int) -> const std::string& { return where; });
  value.key = target->key;
  *target = std::move(value);
}

std::string yaml_text(const YamlValue& root) {
  YAML::Emitter out;
  emit_yaml(root, out);
  return std::string(out.c_str()) + '\n';
}

}  // namespace myotis
