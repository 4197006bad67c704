#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "myotis/core/geometry.h"

namespace tinyxml2 {
class XMLElement;
}

namespace myotis {

/// An element of an XML file, or none: one that is absent has no children and gives every default. It keeps its
/// document alive. All throws are InputError, and name the file and the line.
class SdfElement {
 public:
  SdfElement() = default;
  static SdfElement root_of(const std::filesystem::path& file);

  explicit operator bool() const { return element_ != nullptr; }
  std::string_view tag() const;
  std::string attribute(const char* name) const;
  /// Trimmed.
  std::string text() const;

  SdfElement child(const char* tag) const;
  /// All of them, if `tag` is null.
  std::vector<SdfElement> children(const char* tag = nullptr) const;
  /// The child of this tag whose `name` attribute this is.
  SdfElement child_named(const char* tag, std::string_view name) const;

  /// As many as `defaults` holds, which an empty element gives.
  std::vector<double> numbers(std::vector<double> defaults) const;
  double number(double fallback) const { return numbers({fallback})[0]; }
  Vec3 vector(const Vec3& fallback) const { return Vec3(numbers({fallback.begin(), fallback.end()}).data()); }
  /// Of a <pose>, whatever frame it is relative to.
  Pose pose() const;

  const std::filesystem::path& file() const;
  /// "FILE:LINE".
  std::string where() const;
  [[noreturn]] void fail(std::string_view cause_and_cure) const;

 private:
  struct Document;
  SdfElement(std::shared_ptr<const Document> document, const tinyxml2::XMLElement* element)
      : document_(std::move(document)), element_(element) {}

  std::shared_ptr<const Document> document_;
  const tinyxml2::XMLElement* element_ = nullptr;
};

/// Whether SDF's text stands for true.
bool is_sdf_true(std::string_view text);

}  // namespace myotis
