#include "myotis/io/geometry/pcd_file.h"

#include <fmt/format.h>
#include <liblzf/lzf.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"

namespace myotis {
namespace {

/// The words of each header line in lower case, by its first.
using PcdHeader = std::map<std::string, std::vector<std::string>>;

struct PcdField {
  NumberType type;
  std::size_t count = 1;
  std::optional<PointCloud::Field> meaning;
};

PcdHeader take_pcd_header(std::string_view& rest, const std::string& file) {
  PcdHeader header;
  for (const std::string_view bytes = rest; !rest.empty() && !header.contains("data");) {
    const std::string line = lower_case(take_header_line(bytes, rest, file));
    const std::vector<std::string_view> words = split_words(line);
    if (words.size() > 1) header[std::string(words[0])] = {words.begin() + 1, words.end()};
  }
  for (const std::string key : {"FIELDS", "SIZE", "TYPE", "POINTS", "DATA"}) {
    if (header.contains(lower_case(key))) continue;
    throw InputError(fmt::format("{}: the header lacks {}; export it as PCD", file, key));
  }
  const std::string& data = header["data"][0];
  if (data != "ascii" && data != "binary" && data != "binary_compressed") {
    throw InputError(fmt::format("{}: DATA is '{:.30}'; give ascii, binary or binary_compressed", file, data));
  }
  return header;
}

std::vector<PcdField> pcd_fields(PcdHeader& header, const std::string& file) {
  const std::vector<std::string>& names = header["fields"];
  header["count"].resize(names.size(), "1");
  header["size"].resize(names.size(), "0");
  header["type"].resize(names.size(), "?");
  std::vector<PcdField> fields;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto kind = static_cast<char>(std::toupper(static_cast<unsigned char>(header["type"][i][0])));
    fields.push_back({{kind, parse_header_count(header["size"][i], file)},
                      parse_header_count(header["count"][i], file),
                      PointCloud::field_named(names[i])});
    if (!fields[i].type.valid() || fields[i].count == 0) {
      throw InputError(fmt::format("{}: field '{}' has no valid type; export the file again", file, names[i]));
    }
  }
  for (const std::string_view axis : {"x", "y", "z"}) {
    const auto name = std::ranges::find(names, axis);
    if (name == names.end()) throw InputError(fmt::format("{}: has no field {}; export it with x y z", file, axis));
  }
  return fields;
}

std::string unpack_pcd_body(std::string_view body, const std::string& file) {
  static constexpr double kMaxLzfRatio = 100;
  NumberStream sizes(body, body, NumberStream::Encoding::kLittleEndian, file);
  const auto packed_bytes = static_cast<unsigned>(sizes.next({'U', 4}));
  const auto bytes = static_cast<unsigned>(sizes.next({'U', 4}));
  body.remove_prefix(8);
  if (bytes > kMaxFileBytes) {
    throw InputError(fmt::format("{}: unpacks to over {} MiB; thin the cloud", file, kMaxFileBytes / kMebibyte));
  }
  if (packed_bytes <= body.size() && bytes <= kMaxLzfRatio * packed_bytes) {
    std::string unpacked(bytes, 0);
    if (bytes == 0 || lzf_decompress(body.data(), packed_bytes, unpacked.data(), bytes) == bytes) return unpacked;
  }
  throw InputError(fmt::format("{}: its compressed data is damaged; copy or export it again", file));
}

}  // namespace

PointCloud read_pcd_file(const std::filesystem::path& file, FloatingOrigin* origin) {
  const std::string bytes = read_text_or_binary_file(file);
  std::string_view body = bytes;
  PcdHeader header = take_pcd_header(body, file.string());
  const std::vector<PcdField> fields = pcd_fields(header, file.string());
  const std::size_t count = parse_header_count(header["points"][0], file.string());
  const std::string_view data = header["data"][0];
  const bool compressed = data == "binary_compressed";
  const std::string unpacked = compressed ? unpack_pcd_body(body, file.string()) : "";
  if (compressed) body = unpacked;
  NumberStream numbers(compressed ? unpacked : bytes, body,
                       data == "ascii" ? NumberStream::Encoding::kText : NumberStream::Encoding::kLittleEndian,
                       file.string());

  PointCloud points;
  const auto read_value = [&](std::size_t point, const PcdField& field) {
    for (std::size_t i = 0; i < field.count; ++i) {
      const double value = numbers.next(field.type);
      if (field.meaning) points.set(point, *field.meaning, value, origin);
    }
  };
  // Compressed files hold all points' first field, then all points' second.
  for (std::size_t i = 0; i < count * fields.size(); ++i) {
    read_value(compressed ? i % count : i / fields.size(), fields[compressed ? i / count : i % fields.size()]);
  }
  numbers.finish();
  return points;
}

}  // namespace myotis
