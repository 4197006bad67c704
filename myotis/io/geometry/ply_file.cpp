#include "myotis/io/geometry/ply_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/geometry/polygon.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"

namespace myotis {
namespace {

struct PlyProperty {
  std::string name;
  NumberType type;
  /// Only a list has one.
  std::optional<NumberType> length_type;
  std::optional<PointCloud::Field> meaning;
};

struct PlyElement {
  std::string name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  NumberStream::Encoding encoding = NumberStream::Encoding::kText;
  std::vector<PlyElement> elements;
};

struct PlyContent {
  FloatingOrigin* origin = nullptr;
  PointCloud vertices;
  decltype(Mesh::triangles) triangles;
};

NumberType ply_type(std::string_view name, std::string_view where) {
  static const std::map<std::string_view, NumberType> kTypes{
      {"char", {'I', 1}},  {"int8", {'I', 1}},    {"uchar", {'U', 1}},  {"uint8", {'U', 1}},
      {"short", {'I', 2}}, {"int16", {'I', 2}},   {"ushort", {'U', 2}}, {"uint16", {'U', 2}},
      {"int", {'I', 4}},   {"int32", {'I', 4}},   {"uint", {'U', 4}},   {"uint32", {'U', 4}},
      {"float", {'F', 4}}, {"float32", {'F', 4}}, {"double", {'F', 8}}, {"float64", {'F', 8}}};
  const auto type = kTypes.find(name);
  if (type == kTypes.end()) throw InputError(fmt::format("{}: unknown type '{}'; export the file again", where, name));
  return type->second;
}

NumberStream::Encoding ply_encoding(std::string_view format, std::string_view where) {
  if (format == "ascii") return NumberStream::Encoding::kText;
  if (format == "binary_little_endian") return NumberStream::Encoding::kLittleEndian;
  if (format == "binary_big_endian") return NumberStream::Encoding::kBigEndian;
  throw InputError(fmt::format("{}: unknown format '{:.30}'; export the file again", where, format));
}

PlyProperty ply_property(const std::vector<std::string_view>& words, std::string_view where) {
  if (words[1] == "list") return {std::string(words[4]), ply_type(words[3], where), ply_type(words[2], where)};
  return {std::string(words[2]), ply_type(words[1], where), std::nullopt, PointCloud::field_named(words[2])};
}

PlyHeader take_ply_header(std::string_view& rest, const std::string& file) {
  const std::string_view bytes = rest;
  if (lower_case(trimmed(take_until(rest, '\n')).substr(0, 4)) != "ply") {
    throw InputError(fmt::format("{}:1: this is not a PLY file; export it as PLY, or correct its extension", file));
  }
  PlyHeader header;
  for (int number = 2; !rest.empty(); ++number) {
    const std::string where = fmt::format("{}:{}", file, number);
    const std::string line = lower_case(take_header_line(bytes, rest, file));
    std::vector<std::string_view> words = split_words(line);
    words.resize(5);
    if (words[0] == "end_header") return header;
    if (std::ranges::any_of(words[0], [](unsigned char letter) { return std::isgraph(letter) == 0; })) {
      throw InputError(where + ": the header's line starts with an invisible or foreign character; retype it");
    }
    if (words[0] == "format") header.encoding = ply_encoding(words[1], where);
    if (words[0] == "element") header.elements.push_back({std::string(words[1]), parse_header_count(words[2], where)});
    if (words[0] != "property" || header.elements.empty()) continue;
    header.elements.back().properties.push_back(ply_property(words, where));
  }
  throw InputError(fmt::format("{}: the header has no end; copy or export the file again", file));
}

bool has_positions(const PlyElement& element) {
  using Field = PointCloud::Field;
  return std::ranges::all_of(std::array{Field::kX, Field::kY, Field::kZ}, [&](Field axis) {
    return std::ranges::any_of(element.properties, [&](const PlyProperty& given) { return given.meaning == axis; });
  });
}

/// Each item of a face's list but two makes a triangle.
double list_length(const PlyProperty& list, NumberStream& numbers, const std::string& file, const PlyContent& mesh) {
  const double length = numbers.next(*list.length_type);
  if (length >= 0 && mesh.triangles.size() + length <= kMaxGeometryItems + 2) return length;
  throw InputError(fmt::format("{}: is damaged, or has over {} triangles; simplify it", file, kMaxGeometryItems));
}

void add_ply_face(const std::vector<double>& numbers, const std::string& file, PlyContent& mesh) {
  std::vector<std::uint32_t> corners;
  corners.reserve(numbers.size());
  for (const double number : numbers) {
    if (!(number >= 0 && number < mesh.vertices.positions.size())) {
      throw InputError(fmt::format("{}: a face uses vertex {}, which does not exist; export it again", file, number));
    }
    corners.push_back(static_cast<std::uint32_t>(number));
  }
  if (triangulate_polygon(mesh.vertices.positions, std::move(corners), mesh.triangles)) return;
  throw InputError(
      fmt::format("{}: a concave face has over {} corners; export it as triangles", file, kMaxConcaveCorners));
}

void read_ply_element(const PlyElement& element, NumberStream& numbers, const std::string& file, PlyContent& mesh) {
  const bool vertices = element.name == "vertex";
  if (vertices && !has_positions(element)) {
    throw InputError(fmt::format("{}: its vertices lack x, y or z; export it with positions", file));
  }
  const bool faces = element.name == "face";
  std::vector<double> values;
  for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
    for (const PlyProperty& property : element.properties) {
      const double length = property.length_type ? list_length(property, numbers, file, mesh) : 1;
      for (values.clear(); values.size() < length;) values.push_back(numbers.next(property.type));
      if (vertices && property.meaning) mesh.vertices.set(i, *property.meaning, values[0], mesh.origin);
      if (faces && property.name.starts_with("vertex_ind")) add_ply_face(values, file, mesh);
    }
  }
}

PlyContent read_ply_content(const std::filesystem::path& file, FloatingOrigin* origin) {
  const std::string bytes = read_text_or_binary_file(file);
  std::string_view rest = bytes;
  const PlyHeader header = take_ply_header(rest, file.string());
  NumberStream numbers(bytes, rest, header.encoding, file.string());
  PlyContent mesh{origin};
  for (const PlyElement& element : header.elements) read_ply_element(element, numbers, file.string(), mesh);
  numbers.finish();
  return mesh;
}

}  // namespace

Mesh read_ply_file(const std::filesystem::path& file, FloatingOrigin* origin) {
  PlyContent content = read_ply_content(file, origin);
  return {std::move(content.vertices.positions), std::move(content.triangles)};
}

PointCloud read_ply_cloud(const std::filesystem::path& file, FloatingOrigin* origin) {
  return read_ply_content(file, origin).vertices;
}

}  // namespace myotis
