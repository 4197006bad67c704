#include "myotis/io/yaml/yaml_builder.h"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

[[noreturn]] void refuse_yaml_size(const std::string& where) {
  throw InputError(fmt::format("{}: holds over {} values or {} MiB, with each use of an alias counted; shorten it",
                               where, kMaxYamlValues, kMaxYamlExpandedBytes / kMebibyte));
}

/// Makes a tree of the parser's events, and so can stop at a limit. yaml-cpp's own loader knows none.
class YamlBuilder final : public YAML::EventHandler {
 public:
  explicit YamlBuilder(const std::function<std::string(int)>& place) : place_(place), root_{.where = place(1)} {}

  YamlValue take_root() { return std::move(root_); }

 private:
  using Kind = YamlValue::Kind;
  using Mark = YAML::Mark;
  using Anchor = YAML::anchor_t;

  struct OpenGroup {
    YamlValue value;
    Anchor anchor = YAML::NullAnchor;
    /// Of a map: the key whose value comes next, and what "<<" brings in.
    std::optional<YamlValue> key;
    YamlValue merged;
  };

  void OnDocumentStart(const Mark& mark) override {
    // yaml-cpp 0.7 would find empty documents here for ever.
    if (std::exchange(document_start_, mark.pos) == mark.pos) throw YAML::ParserException(mark, "a stray mark");
  }
  void OnDocumentEnd() override {}
  void OnNull(const Mark& mark, Anchor anchor) override { add(made(Kind::kNothing, mark), anchor); }
  void OnScalar(const Mark& mark, const std::string&, Anchor anchor, const std::string& text) override {
    add(made(Kind::kScalar, mark, trimmed(text)), anchor);
  }
  void OnSequenceStart(const Mark& mark, const std::string&, Anchor anchor, YAML::EmitterStyle::value) override {
    open_.push_back({made(Kind::kList, mark), anchor});
  }
  void OnMapStart(const Mark& mark, const std::string&, Anchor anchor, YAML::EmitterStyle::value) override {
    open_.push_back({made(Kind::kMap, mark), anchor});
  }
  void OnSequenceEnd() override { close_group(); }
  void OnMapEnd() override { close_group(); }

  void OnAlias(const Mark& mark, Anchor anchor) override {
    const std::string where = place_(mark.line + 1);
    const auto anchored = anchors_.find(anchor);
    if (anchored == anchors_.end()) throw InputError(where + ": an alias lies within its own anchor; remove it");
    count(anchored->second, open_.size(), where);
    add(anchored->second, YAML::NullAnchor);
  }

  YamlValue made(Kind kind, const Mark& mark, std::string_view text = {}) {
    YamlValue value{.kind = kind, .text = std::string(text), .where = place_(std::max(mark.line, 0) + 1)};
    count(value, open_.size(), value.where);
    return value;
  }

  void count(const YamlValue& value, std::size_t depth, const std::string& where) {
    if (depth > kMaxYamlDepth) {
      throw InputError(fmt::format("{}: nested over {} deep; check the brackets and aliases", where, kMaxYamlDepth));
    }
    bytes_ += value.text.size() + value.key.size() + value.where.size();
    if (++values_ > kMaxYamlValues || bytes_ > kMaxYamlExpandedBytes) refuse_yaml_size(where);
    for (const YamlValue& item : value.items) count(item, depth + 1, where);
  }

  void close_group() {
    OpenGroup group = std::move(open_.back());
    open_.pop_back();
    for (YamlValue& item : group.merged.items) {
      if (group.value.find(item.key) == nullptr) append(group.value, std::move(item));
    }
    add(std::move(group.value), group.anchor);
  }

  void add(YamlValue value, Anchor anchor) {
    if (anchor != YAML::NullAnchor) {
      count(value, 0, value.where);
      anchors_[anchor] = value;
    }
    if (open_.empty()) return set_root(std::move(value));
    OpenGroup& group = open_.back();
    if (group.value.kind == Kind::kList) return append(group.value, std::move(value));
    if (group.key) return add_entry(group, std::move(value));
    group.key = std::move(value);
  }

  void set_root(YamlValue value) {
    if (value.kind == Kind::kNothing) return;
    if (root_.kind != Kind::kNothing) throw InputError(value.where + ": a second document starts; remove the ---");
    root_ = std::move(value);
  }

  static void add_entry(OpenGroup& map, YamlValue value) {
    value.key = map.key->text;
    value.where = map.key->where;
    map.key.reset();
    if (map.value.find(value.key) != nullptr) {
      throw InputError(fmt::format("{}: '{:.60}' is given twice; remove one", value.where, value.key));
    }
    if (value.key != "<<" || value.kind != Kind::kMap) return append(map.value, std::move(value));
    map.merged = std::move(value);
  }

  static void append(YamlValue& group, YamlValue item) {
    const std::size_t most = group.kind == Kind::kList ? kMaxListItems : kMaxKeysInGroup;
    if (group.items.size() == most) {
      throw InputError(fmt::format("{}: over {} {}; give fewer", item.where, most,
                                   group.kind == Kind::kList ? "items in one list" : "keys in one group"));
    }
    group.items.push_back(std::move(item));
  }

  const std::function<std::string(int)>& place_;
  YamlValue root_;
  std::vector<OpenGroup> open_;
  std::map<Anchor, YamlValue> anchors_;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
  int document_start_ = -1;
};

/// Text that was copied from a web page has no-break spaces, which YAML takes for letters.
std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  std::string plain;
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace)) != std::string_view::npos;) {
    plain.append(text.substr(0, at)).push_back(' ');
    text.remove_prefix(at + kNoBreakSpace.size());
  }
  return plain.append(text);
}

std::string cure_for_yaml(std::string_view text, int line_number) {
  for (int i = 1; i < line_number; ++i) take_until(text, '\n');
  const std::string_view line = take_until(text, '\n');
  if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
    return "indent with spaces, not tabs";
  }
  if (line.starts_with("```")) return "remove the lines of ```";
  if (line.find('\\') != std::string_view::npos) return "within double quotes, write paths with /";
  return "check the brackets, quotes and indentation here and above";
}

}  // namespace

YamlValue build_yaml(const std::string& text, const std::function<std::string(int line)>& place) {
  // The parser holds all that lies within brackets before it tells of any of it.
  const std::size_t marks = std::ranges::count_if(text, [](char c) { return c == '[' || c == '{' || c == ','; });
  if (marks > kMaxYamlValues || text.size() > kMaxTextFileBytes) refuse_yaml_size(place(1));
  std::istringstream stream(with_plain_spaces(text));
  YamlBuilder builder(place);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const int line = std::max(error.mark.line, 0) + 1;
    throw InputError(fmt::format("{}: not valid YAML ({}); {}", place(line), error.msg, cure_for_yaml(text, line)));
  }
  return builder.take_root();
}

}  // namespace myotis
