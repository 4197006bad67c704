#include "myotis/io/geometry/pcd_file.h"

#include <fmt/format.h>
#include <liblzf/lzf.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// The words of each header line, by its first.
using PcdHeader = std::map<std::string_view, std::vector<std::string_view>>;

struct PcdField {
  NumberType type;
  std::size_t count = 1;
  std::optional<PointCloud::Field> meaning;
};

PcdHeader take_pcd_header(std::string_view& rest, const std::string& file) {
  PcdHeader header;
  while (!rest.empty() && !header.contains("DATA")) {
    const std::vector<std::string_view> words = split_words(take_until(rest, '\n'));
    if (words.size() > 1) header[words[0]].assign(words.begin() + 1, words.end());
  }
  for (const std::string_view key : {"FIELDS", "SIZE", "TYPE", "POINTS", "DATA"}) {
    if (!header.contains(key)) throw InputError(fmt::format("{}: the header lacks {}; export it as PCD", file, key));
  }
  return header;
}

std::vector<PcdField> pcd_fields(PcdHeader& header, const std::string& file) {
  const std::vector<std::string_view>& names = header["FIELDS"];
  header["COUNT"].resize(names.size(), "1");
  header["SIZE"].resize(names.size(), "0");
  header["TYPE"].resize(names.size(), "?");
  std::vector<PcdField> fields;
  for (std::size_t i = 0; i < names.size(); ++i) {
    fields.push_back({{header["TYPE"][i][0], parse_header_count(header["SIZE"][i], file)},
                      parse_header_count(header["COUNT"][i], file),
                      PointCloud::field_named(lower_case(names[i]))});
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
  NumberStream sizes(body, NumberStream::Encoding::kLittleEndian, file);
  const auto packed_bytes = static_cast<unsigned>(sizes.next({'U', 4}));
  const auto bytes = static_cast<unsigned>(sizes.next({'U', 4}));
  body.remove_prefix(8);
  if (packed_bytes <= body.size() && bytes <= kMaxLzfRatio * packed_bytes) {
    std::string unpacked(bytes, 0);
    if (bytes == 0 || lzf_decompress(body.data(), packed_bytes, unpacked.data(), bytes) == bytes) return unpacked;
  }
  throw InputError(fmt::format("{}: its compressed data is damaged; copy or export it again", file));
}

}  // namespace

PointCloud read_pcd_file(const std::filesystem::path& file) {
  const std::string bytes = read_file_bytes(file);
  std::string_view body = bytes;
  PcdHeader header = take_pcd_header(body, file.string());
  const std::vector<PcdField> fields = pcd_fields(header, file.string());
  const std::size_t count = parse_header_count(header["POINTS"][0], file.string());
  const std::string_view data = header["DATA"][0];
  const bool compressed = data == "binary_compressed";
  const std::string unpacked = compressed ? unpack_pcd_body(body, file.string()) : "";
  NumberStream numbers(compressed ? unpacked : body,
                       data == "ascii" ? NumberStream::Encoding::kText : NumberStream::Encoding::kLittleEndian,
                       file.string());

  PointCloud points;
  const auto read_value = [&](std::size_t point, const PcdField& field) {
    for (std::size_t i = 0; i < field.count; ++i) {
      const double value = numbers.next(field.type);
      if (field.meaning) points.set(point, *field.meaning, value);
    }
  };
  // Compressed files hold all points' first field, then all points' second.
  for (std::size_t i = 0; i < count * fields.size(); ++i) {
    read_value(compressed ? i % count : i / fields.size(), fields[compressed ? i / count : i % fields.size()]);
  }
  return points;
}

}  // namespace myotis
