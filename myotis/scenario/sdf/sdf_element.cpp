#include "myotis/scenario/sdf/sdf_element.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"
#include "myotis/scenario/solid_mesh.h"

namespace myotis {

struct SdfElement::Document {
  std::filesystem::path file;
  tinyxml2::XMLDocument xml;
};

namespace {

/// Gazebo lets the declaration follow blank lines and comments, which XML does not. Lines keep their numbers.
void blank_out_declaration(std::string& text) {
  const std::size_t start = text.find("<?xml");
  const std::size_t end = text.find("?>", start);
  if (end == std::string::npos) return;
  std::replace_if(
      &text[start], &text[end + 2], [](char letter) { return letter != '\n'; }, ' ');
}

}  // namespace

SdfElement SdfElement::root_of(const std::filesystem::path& file) {
  std::string text = TextLines(file, kMaxSdfFileBytes).rest();
  if (text.find("<xacro:") != std::string::npos || text.find("<%") != std::string::npos) {
    throw InputError(file.string() + ": is a template; expand it with xacro or erb first");
  }
  blank_out_declaration(text);
  const auto document = std::make_shared<Document>();
  document->file = file;
  tinyxml2::XMLDocument& xml = document->xml;
  if (xml.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS || xml.RootElement() == nullptr) {
    throw InputError(fmt::format("{}:{}: this is not well-formed XML ({}); correct it, or copy it again", file.string(),
                                 std::max(xml.ErrorLineNum(), 1), xml.Error() ? xml.ErrorName() : "no element"));
  }
  if (const tinyxml2::XMLElement* second = xml.RootElement()->NextSiblingElement()) {
    SdfElement(document, second).fail("a second document begins here; put all into one <world>");
  }
  return {document, xml.RootElement()};
}

std::string_view SdfElement::tag() const { return element_ != nullptr ? element_->Name() : ""; }

std::string SdfElement::attribute(const char* name) const {
  const char* value = element_ != nullptr ? element_->Attribute(name) : nullptr;
  return value != nullptr ? value : "";
}

std::string SdfElement::text() const {
  std::string text;
  // Comments may stand between its parts.
  for (const auto* node = element_ != nullptr ? element_->FirstChild() : nullptr; node != nullptr;
       node = node->NextSibling()) {
    if (node->ToText() != nullptr) text += node->Value();
  }
  return std::string(trimmed(text));
}

SdfElement SdfElement::child(const char* tag) const {
  return {document_, element_ != nullptr ? element_->FirstChildElement(tag) : nullptr};
}

std::vector<SdfElement> SdfElement::children(const char* tag) const {
  std::vector<SdfElement> all;
  for (SdfElement next = child(tag); next; next.element_ = next.element_->NextSiblingElement(tag)) all.push_back(next);
  return all;
}

SdfElement SdfElement::child_named(const char* tag, std::string_view name) const {
  SdfElement next = child(tag);
  while (next && next.attribute("name") != name) next.element_ = next.element_->NextSiblingElement(tag);
  return next;
}

std::vector<double> SdfElement::numbers(std::vector<double> defaults) const {
  std::string line = text();
  if (line.empty()) return defaults;
  std::ranges::replace(line, '\n', ' ');
  std::vector<double> given;
  for (const std::string_view word : split_words(line)) given.push_back(parse_number(word).value_or(NAN));
  const auto fits = [](double number) { return std::abs(number) <= kMaxGridCoordinateM; };
  if (given.size() == defaults.size() && std::ranges::all_of(given, fits)) return given;
  fail(fmt::format("<{}> is '{:.80}'; give {} plain number{}", tag(), line, defaults.size(),
                   defaults.size() > 1 ? "s between blanks" : ""));
}

Pose SdfElement::pose() const {
  if (attribute("rotation_format") == "quat_xyzw") {
    const std::vector<double> n = numbers({0, 0, 0, 0, 0, 0, 1});
    const Quat rotation(&n[3]);
    if (rotation.norm() == 0) fail("the quaternion is zero; give a unit quaternion");
    return make_pose(Vec3(n.data()), rotation.normalized());
  }
  const std::vector<double> n = numbers({0, 0, 0, 0, 0, 0});
  return pose_of_angles(Vec3(n.data()), Vec3(&n[3]) * (is_sdf_true(attribute("degrees")) ? radians(1) : 1));
}

const std::filesystem::path& SdfElement::file() const { return document_->file; }

std::string SdfElement::where() const {
  return fmt::format("{}:{}", file().string(), element_ != nullptr ? element_->GetLineNum() : 1);
}

void SdfElement::fail(std::string_view cause_and_cure) const {
  throw InputError(fmt::format("{}: {}", where(), cause_and_cure));
}

bool is_sdf_true(std::string_view text) { return text == "1" || lower_case(text) == "true"; }

}  // namespace myotis
