#include "myotis/io/yaml/key_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/spelling.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

std::string as_written(const YamlValue& value) {
  if (value.kind == YamlValue::Kind::kScalar) return fmt::format("'{:.100}'", value.text);
  if (value.kind == YamlValue::Kind::kList) return fmt::format("a list of {}", value.items.size());
  return value.kind == YamlValue::Kind::kMap ? "a group of keys" : "empty";
}

[[noreturn]] void refuse_value(const YamlValue& value, std::string_view path, std::string_view wanted) {
  throw InputError(fmt::format("{}: {} is {}; give {}", value.where, path, as_written(value), wanted));
}

double number_within(const YamlValue& value, std::string_view path, double min, double max, bool whole = false) {
  const double number = parse_number(value.text).value_or(NAN);
  if (std::isfinite(number) && number >= min && number <= max && (!whole || number == std::floor(number)))
    return number;
  refuse_value(
      value, path,
      fmt::format("a {}number {}", whole ? "whole " : "",
                  std::isinf(max) ? fmt::format("of {} or more", min) : fmt::format("from {} to {}", min, max)));
}

Vec3 point_of(const YamlValue& value, std::string_view path, const Vec3& middle, double limit = kMaxCoordinateM) {
  if (value.kind != YamlValue::Kind::kList || value.items.size() != 3) refuse_value(value, path, "[x, y, z]");
  const auto axis = [&](int i) {
    return number_within(value.items[i], fmt::format("{}.{}", path, i), middle[i] - limit, middle[i] + limit);
  };
  return {axis(0), axis(1), axis(2)};
}

YamlValue yaml_scalar(const auto& value) { return {.kind = YamlValue::Kind::kScalar, .text = fmt::to_string(value)}; }

YamlValue yaml_scalar(double value) {
  std::string text = fmt::to_string(value);
  // Readers of YAML 1.1 take 2e-05 for a word.
  if (const std::size_t mark = text.find_first_of(".e"); mark != std::string::npos && text[mark] == 'e')
    text.insert(mark, ".0");
  return {.kind = YamlValue::Kind::kScalar, .text = text};
}

YamlValue yaml_point(const Vec3& p) {
  return {.kind = YamlValue::Kind::kList, .items = {yaml_scalar(p.x()), yaml_scalar(p.y()), yaml_scalar(p.z())}};
}

}  // namespace

YamlValue KeyReader::read_map(const YamlValue& map, const std::string& path, const Body& body) {
  if (map.kind != YamlValue::Kind::kMap && map.kind != YamlValue::Kind::kNothing) {
    refuse_value(map, path.empty() ? "the file's content" : path, "keys with values, as in 'key: value'");
  }
  KeyReader keys(map, path);
  body(keys);
  keys.refuse_unread_keys();
  return std::move(keys.understood_);
}

YamlValue KeyReader::read_inner_map(const YamlValue& map, const std::string& path, const Body& body) const {
  return read_map(map, path, [&](KeyReader& keys) {
    keys.set_site(site_);
    body(keys);
  });
}

const YamlValue* KeyReader::find(std::string_view key) {
  if (std::ranges::find(asked_, key) == asked_.end()) asked_.emplace_back(key);
  const YamlValue* value = map_.find(key);
  return value != nullptr && value->kind != YamlValue::Kind::kNothing ? value : nullptr;
}

void KeyReader::require(const Names& keys) {
  for (const std::string_view key : keys) {
    if (find(key) != nullptr) continue;
    for (const YamlValue& item : map_.items) {
      if (std::ranges::find(keys, item.key) == keys.end() && could_mean(item.key, key)) {
        fail(item.key, fmt::format("unknown key; did you mean '{}'?", key));
      }
    }
    fail(key, "missing; add it");
  }
}

void KeyReader::read(std::string_view key, double& value, double min, double max) {
  if (const YamlValue* given = find(key)) value = number_within(*given, path_of(key), min, max);
  note(key, yaml_scalar(value));
}

void KeyReader::read(std::string_view key, int& value, double min, double max) {
  max = std::min<double>(max, std::numeric_limits<int>::max());
  if (const YamlValue* given = find(key)) value = static_cast<int>(number_within(*given, path_of(key), min, max, true));
  note(key, yaml_scalar(value));
}

void KeyReader::read(std::string_view key, bool& value) {
  if (const YamlValue* given = find(key)) {
    const std::string word = lower_case(given->text);
    value = word == "true" || word == "yes" || word == "on";
    if (!value && word != "false" && word != "no" && word != "off") refuse_value(*given, path_of(key), "true or false");
  }
  note(key, yaml_scalar(value));
}

void KeyReader::read(std::string_view key, std::string& value) {
  if (const YamlValue* given = find(key)) {
    if (given->text.empty()) refuse_value(*given, path_of(key), "a name");
    value = given->text;
  }
  note(key, yaml_scalar(value));
}

void KeyReader::read(std::string_view key, Vec3& place) {
  if (const YamlValue* given = find(key)) place = point_of(*given, path_of(key), site_.origin) - site_.origin;
  note(key, yaml_point(site_.in_grid(place)));
}

void KeyReader::read(std::string_view key, std::vector<Vec3>& places) {
  if (const YamlValue* given = find(key)) {
    if (given->kind != YamlValue::Kind::kList) refuse_value(*given, path_of(key), "a list of [x, y, z]");
    places.clear();
    for (const YamlValue& item : given->items)
      places.emplace_back(point_of(item, path_of(key), site_.origin) - site_.origin);
  }
  YamlValue points{.kind = YamlValue::Kind::kList};
  for (const Vec3& place : places) points.items.push_back(yaml_point(site_.in_grid(place)));
  note(key, std::move(points));
}

void KeyReader::read_vector(std::string_view key, Vec3& value, double limit) {
  if (const YamlValue* given = find(key)) value = point_of(*given, path_of(key), Vec3::Zero(), limit);
  note(key, yaml_point(value));
}

void KeyReader::read(std::string_view key, std::vector<std::string>& names) {
  if (const YamlValue* given = find(key)) {
    names.clear();
    for (const YamlValue& item : given->kind == YamlValue::Kind::kList ? given->items : std::vector{*given}) {
      if (item.text.empty()) refuse_value(item, path_of(key), "a name, or a list of names");
      names.push_back(item.text);
    }
  }
  YamlValue list{.kind = YamlValue::Kind::kList};
  for (const std::string& name : names) list.items.push_back(yaml_scalar(name));
  note(key, std::move(list));
}

void KeyReader::read(std::string_view key, std::vector<double>& values, double min, double max) {
  if (const YamlValue* given = find(key)) {
    values.clear();
    for (const YamlValue& item : given->kind == YamlValue::Kind::kList ? given->items : std::vector{*given}) {
      values.push_back(number_within(item, path_of(key), min, max));
    }
  }
  YamlValue numbers{.kind = YamlValue::Kind::kList};
  for (const double value : values) numbers.items.push_back(yaml_scalar(value));
  note(key, values.size() == 1 ? numbers.items.front() : numbers);
}

void KeyReader::read(const Fields& fields) {
  for (const Field& field : fields) {
    if (const auto* real = std::get_if<double*>(&field.value)) read(field.name, **real, field.min, field.max);
    if (const auto* whole = std::get_if<int*>(&field.value)) read(field.name, **whole, field.min, field.max);
    if (const auto* flag = std::get_if<bool*>(&field.value)) read(field.name, **flag);
    if (const auto* inner = std::get_if<Fields>(&field.value))
      group(field.name, [&](KeyReader& keys) { keys.read(*inner); });
  }
}

std::size_t KeyReader::choose_index(std::string_view key, std::size_t index, const Names& names) {
  if (const YamlValue* given = find(key)) {
    index = std::ranges::find(names, lower_case(given->text)) - names.begin();
    if (index == names.size()) refuse_value(*given, path_of(key), fmt::format("one of {}", fmt::join(names, ", ")));
  }
  note(key, yaml_scalar(names.at(index)));
  return index;
}

void KeyReader::group(std::string_view key, const Body& body) {
  const YamlValue* given = find(key);
  note(key, read_inner_map(given != nullptr ? *given : YamlValue{.where = map_.where}, path_of(key), body));
}

void KeyReader::list(std::string_view key, const Body& body, std::size_t default_count) {
  YamlValue maps{.kind = YamlValue::Kind::kList, .items = std::vector(default_count, YamlValue{.where = map_.where})};
  if (const YamlValue* given = find(key)) maps = *given;
  if (maps.kind != YamlValue::Kind::kList) refuse_value(maps, path_of(key), "a list, each item starting with '- '");
  for (std::size_t i = 0; i < maps.items.size(); ++i) {
    maps.items[i] = read_inner_map(maps.items[i], fmt::format("{}.{}", path_of(key), i), body);
  }
  note(key, std::move(maps));
}

void KeyReader::replace(std::string_view key, YamlValue value) {
  YamlValue& old = *std::ranges::find(map_.items, key, &YamlValue::key);
  value.key = old.key;
  value.where = old.where;
  old = std::move(value);
}

std::string KeyReader::where(std::string_view key) const {
  const YamlValue* value = map_.find(key);
  return fmt::format("{}: {}", (value != nullptr ? *value : map_).where, path_of(key));
}

void KeyReader::fail(std::string_view key, std::string_view cause_and_cure) const {
  throw InputError(fmt::format("{}: {}", where(key), cause_and_cure));
}

std::string KeyReader::path_of(std::string_view key) const {
  return path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key);
}

void KeyReader::note(std::string_view key, YamlValue value) {
  value.key = key;
  understood_.items.push_back(std::move(value));
}

void KeyReader::refuse_unread_keys() const {
  for (const YamlValue& item : map_.items) {
    if (std::ranges::find(asked_, item.key) != asked_.end()) continue;
    if (asked_.empty()) fail(item.key, "unknown key; remove it");
    const std::string& nearest = *std::ranges::min_element(asked_, {}, [&](const std::string& key) {
      return std::pair(!could_mean(item.key, key), edit_distance(item.key, key));
    });
    if (could_mean(item.key, nearest)) fail(item.key, fmt::format("unknown key; did you mean '{}'?", nearest));
    fail(item.key, fmt::format("unknown key; use one of {}", fmt::join(asked_, ", ")));
  }
}

}  // namespace myotis
