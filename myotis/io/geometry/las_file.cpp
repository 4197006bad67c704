#include "myotis/io/geometry/las_file.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// Offsets in the public header block.
enum LasHeaderField : std::uint8_t {
  kLasMinorVersion = 25,
  kLasHeaderSize = 94,
  kLasPointsStart = 96,
  kLasRecordCount = 100,
  kLasPointFormat = 104,
  kLasPointSize = 105,
  kLasLegacyPointCount = 107,
  kLasScales = 131,
  kLasOffsets = 155,
  kLasExtendedRecordsStart = 235,
  kLasExtendedRecordCount = 243,
  kLasPointCount = 247
};

enum class LasUnit { kMetres, kFeet, kDegrees };

bool is_las_1_4(std::string_view bytes) { return number_at<std::uint8_t>(bytes, kLasMinorVersion) >= 4; }

LasUnit unit_of_geotiff_keys(std::string_view record) {
  constexpr int kModelTypeKey = 1024;
  constexpr int kGeographicModel = 2;
  constexpr int kLinearUnitKey = 3076;
  constexpr int kFoot = 9002;
  constexpr int kSurveyFoot = 9003;
  using Entry = std::array<std::uint16_t, 4>;
  for (ByteReader entries(record); entries.rest().size() >= sizeof(Entry);) {
    const auto [key, place, count, value] = entries.number<Entry>();
    if (key == kModelTypeKey && value == kGeographicModel) return LasUnit::kDegrees;
    if (key == kLinearUnitKey && (value == kFoot || value == kSurveyFoot)) return LasUnit::kFeet;
  }
  return LasUnit::kMetres;
}

LasUnit unit_of_wkt(std::string_view record) {
  const std::string text = lower_case(record);
  const auto has = [&](std::string_view word) { return text.find(word) != std::string::npos; };
  if ((has("geogcs[") || has("geogcrs[")) && !has("projcs[") && !has("projcrs[")) return LasUnit::kDegrees;
  return has("foot") ? LasUnit::kFeet : LasUnit::kMetres;
}

/// By the variable-length records from `start` on. `Length` is the type that gives the size of each.
template <class Length>
LasUnit unit_of_las_records(std::string_view bytes, std::uint64_t start, std::uint32_t count) {
  constexpr std::size_t kReservedBytes = 2;
  constexpr std::size_t kOwnerBytes = 16;
  constexpr std::size_t kDescriptionBytes = 32;
  constexpr int kGeotiffKeys = 34735;
  constexpr int kWkt = 2112;
  LasUnit unit = LasUnit::kMetres;
  if (count == 0) return unit;
  ByteReader records(bytes);
  for (records.take(start); count > 0; --count) {
    records.take(kReservedBytes);
    const bool projection = records.take(kOwnerBytes).starts_with("LASF_Projection");
    const auto id = records.number<std::uint16_t>();
    const auto length = records.number<Length>();
    records.take(kDescriptionBytes);
    const std::string_view record = records.take(length);
    if (projection && id == kGeotiffKeys) unit = std::max(unit, unit_of_geotiff_keys(record));
    if (projection && id == kWkt) unit = std::max(unit, unit_of_wkt(record));
  }
  return unit;
}

LasUnit unit_of_las(std::string_view bytes) {
  const LasUnit unit = unit_of_las_records<std::uint16_t>(bytes, number_at<std::uint16_t>(bytes, kLasHeaderSize),
                                                          number_at<std::uint32_t>(bytes, kLasRecordCount));
  if (!is_las_1_4(bytes)) return unit;
  return std::max(unit,
                  unit_of_las_records<std::uint64_t>(bytes, number_at<std::uint64_t>(bytes, kLasExtendedRecordsStart),
                                                     number_at<std::uint32_t>(bytes, kLasExtendedRecordCount)));
}

bool is_withheld_or_noise(std::string_view point, unsigned format) {
  constexpr unsigned kFirstWideFormat = 6;
  constexpr std::size_t kFlagsByte = 15;
  constexpr unsigned kNarrowClassBits = 0x1f;
  constexpr unsigned kNarrowWithheldBit = 0x80;
  constexpr unsigned kWideWithheldBit = 0x04;
  constexpr unsigned kLowNoise = 7;
  constexpr unsigned kHighNoise = 18;
  const unsigned flags = number_at<std::uint8_t>(point, kFlagsByte);
  if (format < kFirstWideFormat) return (flags & kNarrowWithheldBit) != 0 || (flags & kNarrowClassBits) == kLowNoise;
  const unsigned kind = number_at<std::uint8_t>(point, kFlagsByte + 1);
  return (flags & kWideWithheldBit) != 0 || kind == kLowNoise || kind == kHighNoise;
}

std::vector<Vec3f> las_points(std::string_view bytes, const std::string& file, FloatingOrigin* origin) {
  constexpr unsigned kLastFormat = 10;
  constexpr unsigned kCompressedBits = 0xc0;
  const unsigned format = number_at<std::uint8_t>(bytes, kLasPointFormat);
  if ((format & kCompressedBits) != 0) throw InputError(file + ": is compressed (LAZ); unpack it with laszip or PDAL");
  if (format > kLastFormat)
    throw InputError(fmt::format("{}: has the unknown point format {}; export it as LAS 1.4", file, format));
  std::uint64_t count = number_at<std::uint32_t>(bytes, kLasLegacyPointCount);
  if (is_las_1_4(bytes)) count = std::max(count, number_at<std::uint64_t>(bytes, kLasPointCount));
  if (count > kMaxGeometryItems)
    throw InputError(fmt::format("{}: has over {} points; thin the cloud", file, kMaxGeometryItems));
  const Vec3 scales(number_at<std::array<double, 3>>(bytes, kLasScales).data());
  const Vec3 offsets(number_at<std::array<double, 3>>(bytes, kLasOffsets).data());
  const auto point_bytes = number_at<std::uint16_t>(bytes, kLasPointSize);
  ByteReader records(bytes);
  std::vector<Vec3f> points;
  for (records.take(number_at<std::uint32_t>(bytes, kLasPointsStart)); count > 0; --count) {
    const std::string_view point = records.take(point_bytes);
    if (is_withheld_or_noise(point, format)) continue;
    const Eigen::Vector3i steps(number_at<std::array<std::int32_t, 3>>(point, 0).data());
    points.push_back(offset_from(origin, offsets + scales.cwiseProduct(steps.cast<double>())));
  }
  return points;
}

}  // namespace

LasCloud read_las_file(const std::filesystem::path& file, FloatingOrigin* origin) {
  const std::string bytes = read_file_bytes(file);
  if (!bytes.starts_with("LASF"))
    throw InputError(file.string() + ": this is not a LAS file; export it as LAS, or correct its extension");
  try {
    const LasUnit unit = unit_of_las(bytes);
    if (unit == LasUnit::kDegrees) {
      throw InputError(file.string() + ": holds longitudes and latitudes; project it to a grid such as UTM");
    }
    return {las_points(bytes, file.string(), origin), unit == LasUnit::kFeet};
  } catch (const DamagedData&) {
    throw InputError(file.string() + ": holds less data than its header says; copy or export it again");
  }
}

}  // namespace myotis
