#include "myotis/io/geometry/ply_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

struct PlyProperty {
  std::string_view name;
  NumberType type;
  /// Only a list has one.
  std::optional<NumberType> length_type;
  std::optional<PointCloud::Field> meaning;
};

struct PlyElement {
  std::string_view name;
  std::size_t count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  NumberStream::Encoding encoding = NumberStream::Encoding::kText;
  std::vector<PlyElement> elements;
};

struct PlyContent {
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

PlyHeader take_ply_header(std::string_view& rest, const std::string& file) {
  if (!trimmed(take_until(rest, '\n')).ends_with("ply")) {
    throw InputError(fmt::format("{}:1: this is not a PLY file; export it as PLY, or correct its extension", file));
  }
  PlyHeader header;
  for (int line = 2; !rest.empty(); ++line) {
    const std::string where = fmt::format("{}:{}", file, line);
    std::vector<std::string_view> words = split_words(take_until(rest, '\n'));
    words.resize(5);
    if (words[0] == "end_header") return header;
    if (words[1] == "binary_little_endian") header.encoding = NumberStream::Encoding::kLittleEndian;
    if (words[1] == "binary_big_endian") header.encoding = NumberStream::Encoding::kBigEndian;
    if (words[0] == "element") header.elements.push_back({words[1], parse_header_count(words[2], where)});
    if (words[0] != "property" || header.elements.empty()) continue;
    header.elements.back().properties.push_back(
        words[1] == "list" ? PlyProperty{words[4], ply_type(words[3], where), ply_type(words[2], where)}
                           : PlyProperty{words[2], ply_type(words[1], where), std::nullopt,
                                         PointCloud::field_named(lower_case(words[2]))});
  }
  throw InputError(fmt::format("{}: the header has no end; copy or export the file again", file));
}

bool is_axis_name(std::string_view name) { return name == "x" || name == "y" || name == "z"; }

void add_ply_face(const std::vector<double>& corners, const std::string& file, PlyContent& mesh) {
  const auto index = [&](std::size_t i) {
    if (corners[i] >= 0 && corners[i] < mesh.vertices.positions.size()) return static_cast<std::uint32_t>(corners[i]);
    throw InputError(fmt::format("{}: a face uses vertex {}, which does not exist; export it again", file, corners[i]));
  };
  for (std::size_t i = 2; i < corners.size(); ++i) mesh.triangles.push_back({index(0), index(i - 1), index(i)});
}

void read_ply_element(const PlyElement& element, NumberStream& numbers, const std::string& file, PlyContent& mesh) {
  const bool vertices = element.name == "vertex";
  if (vertices && std::ranges::count_if(element.properties, is_axis_name, &PlyProperty::name) != 3) {
    throw InputError(fmt::format("{}: its vertices lack x, y or z; export it with positions", file));
  }
  std::vector<double> values;
  for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) {
    for (const PlyProperty& property : element.properties) {
      const double length = property.length_type ? numbers.next(*property.length_type) : 1;
      for (values.clear(); values.size() < length;) values.push_back(numbers.next(property.type));
      if (vertices && property.meaning) mesh.vertices.set(i, *property.meaning, values[0]);
      if (element.name == "face" && property.name.starts_with("vertex_ind")) add_ply_face(values, file, mesh);
    }
  }
}

PlyContent read_ply_content(const std::filesystem::path& file) {
  const std::string bytes = read_file_bytes(file);
  std::string_view rest = bytes;
  const PlyHeader header = take_ply_header(rest, file.string());
  NumberStream numbers(rest, header.encoding, file.string());
  PlyContent mesh;
  for (const PlyElement& element : header.elements) read_ply_element(element, numbers, file.string(), mesh);
  return mesh;
}

}  // namespace

Mesh read_ply_file(const std::filesystem::path& file) {
  PlyContent content = read_ply_content(file);
  return {std::move(content.vertices.positions), std::move(content.triangles)};
}

PointCloud read_ply_cloud(const std::filesystem::path& file) { return read_ply_content(file).vertices; }

}  // namespace myotis
