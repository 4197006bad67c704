#include "myotis/io/yaml/yaml_value.h"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <charconv>
#include <functional>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

using YamlKind = YamlValue::Kind;

/// Copies yaml-cpp's graph into a tree. Anchors can make that endless, hence the limits.
class YamlCopier {
 public:
  explicit YamlCopier(std::function<std::string(const YAML::Mark&)> place) : place_(std::move(place)) {}

  YamlValue parse(const std::string& text) {
    try {
      std::vector<YamlValue> documents;
      for (const YAML::Node& node : YAML::LoadAll(text)) {
        if (!node.IsNull()) documents.push_back(copy(node, 0));
      }
      if (documents.size() > 1) throw InputError(documents[1].where + ": a second document starts; remove the ---");
      return documents.empty() ? YamlValue{.where = place_(YAML::Mark())} : documents[0];
    } catch (const YAML::Exception& error) {
      throw InputError(fmt::format("{}: not valid YAML ({}); check the brackets, quotes and indentation (no tabs)",
                                   place_(error.mark), error.msg));
    }
  }

 private:
  static constexpr int kMaxDepth = 30;
  static constexpr int kMaxValues = 1'000'000;

  YamlValue copy(const YAML::Node& node, int depth) {
    YamlValue value{.where = place_(node.Mark())};
    if (depth > kMaxDepth || ++values_ > kMaxValues) {
      throw InputError(value.where + ": nested too deeply; remove any anchor that refers to itself");
    }
    if (node.IsScalar()) {
      value.kind = YamlKind::kScalar;
      value.text = trimmed(node.Scalar());
    } else if (node.IsSequence()) {
      value.kind = YamlKind::kList;
      for (const YAML::Node& item : node) value.items.push_back(copy(item, depth + 1));
    } else if (node.IsMap()) {
      value.kind = YamlKind::kMap;
      copy_entries(node, depth, value);
    }
    return value;
  }

  void copy_entries(const YAML::Node& node, int depth, YamlValue& map) {
    YamlValue merged;
    for (const auto& entry : node) {
      YamlValue item = copy(entry.second, depth + 1);
      item.key = trimmed(entry.first.Scalar());
      item.where = place_(entry.first.Mark());
      if (map.find(item.key) != nullptr) {
        throw InputError(fmt::format("{}: '{}' is given twice; remove one", item.where, item.key));
      }
      (item.key == "<<" && item.kind == YamlKind::kMap ? merged : map.items.emplace_back()) = std::move(item);
    }
    for (const YamlValue& item : merged.items) {
      if (map.find(item.key) == nullptr) map.items.push_back(item);
    }
  }

  std::function<std::string(const YAML::Mark&)> place_;
  int values_ = 0;
};

YamlValue& child_to_override(YamlValue& parent, std::string_view name, const std::string& where) {
  std::size_t index = 0;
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
  return YamlCopier([&](const YAML::Mark& mark) { return fmt::format("{}:{}", file, std::max(mark.line, 0) + 1); })
      .parse(text);
}

void apply_override(YamlValue& root, const std::string& assignment, const std::string& file) {
  const std::string where = fmt::format("{}: --set {}", file, assignment);
  std::string_view text = assignment;
  std::string_view path = trimmed(take_until(text, '='));
  if (path.empty() || trimmed(text).empty()) {
    throw InputError(where + ": no key or no value; write KEY=VALUE, as in duration_s=600");
  }
  YamlValue* target = &root;
  while (!path.empty()) target = &child_to_override(*target, take_until(path, '.'), where);
  YamlValue value = YamlCopier([&](const YAML::Mark&) -> const std::string& { return where; }).parse(std::string(text));
  value.key = target->key;
  *target = std::move(value);
}

std::string yaml_text(const YamlValue& root) {
  YAML::Emitter out;
  emit_yaml(root, out);
  return std::string(out.c_str()) + '\n';
}

}  // namespace myotis
