#include "myotis/io/recording/packets/ouster_metadata.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/numbered_files.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_value.h"

namespace myotis {
namespace {

constexpr double kMillimetreM = 0.001;
constexpr std::array<OusterProfile, 6> kOusterProfiles{
    {{"LEGACY", 12, 0xfffff, kMillimetreM, 6, 0xffff},
     {"RNG19_RFL8_SIG16_NIR16", 12, 0x7ffff, kMillimetreM, 6, 0xffff},
     {"RNG19_RFL8_SIG16_NIR16_DUAL", 16, 0x7ffff, kMillimetreM, 8, 0xffff},
     {"FIVE_WORD_PIXEL", 20, 0x7ffff, kMillimetreM, 8, 0xffff},
     {"RNG15_RFL8_NIR8", 4, 0x7fff, 8 * kMillimetreM, 2, 0xff},
     {"FUSA_RNG15_RFL8_NIR8_DUAL", 8, 0x7fff, 8 * kMillimetreM, 2, 0xff}}};

/// Versions group the keys differently, but name them alike.
const YamlValue* find_at_any_depth(const YamlValue& root, std::string_view key) {
  if (const YamlValue* value = root.find(key)) return value;
  for (const YamlValue& inner : root.items) {
    if (const YamlValue* value = find_at_any_depth(inner, key)) return value;
  }
  return nullptr;
}

struct OusterJson {
  YamlValue root;
  std::string file;

  [[noreturn]] void refuse(std::string_view key, std::string_view fault) const {
    const YamlValue* value = find_at_any_depth(root, key);
    throw InputError(fmt::format("{}: {} {}; give the metadata as the sensor wrote it",
                                 value != nullptr ? value->where : file, key, fault));
  }

  std::string text(std::string_view key, const std::string& fallback) const {
    const YamlValue* value = find_at_any_depth(root, key);
    return value != nullptr ? value->text : fallback;
  }

  double number(std::string_view key, double fallback, double min, double max) const {
    const double value = parse_number(text(key, fmt::to_string(fallback))).value_or(NAN);
    if (!(value >= min && value <= max)) refuse(key, fmt::format("is no number from {} to {}", min, max));
    return value;
  }

  /// Empty if the key is absent.
  std::vector<double> numbers(std::string_view key, double limit) const {
    const YamlValue* list = find_at_any_depth(root, key);
    std::vector<double> values;
    if (list == nullptr) return values;
    for (const YamlValue& item : list->items) values.push_back(parse_number(item.text).value_or(NAN));
    if (values.empty() || !std::ranges::all_of(values, [&](double value) { return std::abs(value) <= limit; })) {
      refuse(key, fmt::format("is no list of numbers within ±{}", limit));
    }
    return values;
  }

  std::vector<double> angles(std::string_view key) const {
    std::vector<double> values = numbers(key, degrees(kPi));
    if (values.empty()) refuse(key, "is missing");
    std::ranges::transform(values, values.begin(), radians);
    return values;
  }

  Pose transform(std::string_view key, const Pose& fallback) const {
    constexpr double kLimitMm = 1e4;
    constexpr double kTolerance = 0.01;
    using Rows = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;
    const std::vector<double> values = numbers(key, kLimitMm);
    if (values.empty()) return fallback;
    if (values.size() != Rows::SizeAtCompileTime) refuse(key, "has not 16 numbers");
    Pose pose = Pose::Identity();
    pose.affine() = Rows(values.data()).topRows<3>();
    if (!pose.linear().isUnitary(kTolerance)) refuse(key, "is no rigid motion");
    pose.translation() *= kMillimetreM;
    return pose;
  }
};

void read_ouster_layout(const OusterJson& json, OusterMetadata& metadata) {
  using Header = OusterMetadata::Header;
  constexpr double kUsualColumnsPerPacket = 16;
  constexpr double kMostColumns = 8192;
  const std::string name = json.text("udp_profile_lidar", "LEGACY");
  const auto* const profile = std::ranges::find(kOusterProfiles, name, &OusterProfile::name);
  if (profile == kOusterProfiles.end()) {
    throw InputError(
        fmt::format("{}: the profile '{:.60}' is not read; play the packets through ouster_ros, and record its points",
                    json.file, name));
  }
  metadata.profile = *profile;
  metadata.imu_profile = json.text("udp_profile_imu", "LEGACY");
  const bool safety = name.starts_with("FUSA") || json.text("header_type", "") == "FUSA";
  metadata.header = name == "LEGACY" ? Header::kLegacy : safety ? Header::kSafety : Header::kStandard;
  const std::string mode = json.text("lidar_mode", "");
  const double columns_of_mode = parse_number(mode.substr(0, mode.find('x'))).value_or(0);
  metadata.columns_per_frame =
      static_cast<std::size_t>(json.number("columns_per_frame", columns_of_mode, 1, kMostColumns));
  metadata.columns_per_packet =
      static_cast<std::size_t>(json.number("columns_per_packet", kUsualColumnsPerPacket, 1, kMostColumns));
  if (columns_of_mode > 0 && columns_of_mode != metadata.columns_per_frame)
    json.refuse("columns_per_frame", "is not that of lidar_mode");
}

struct MetadataCandidate {
  std::filesystem::path file;
  OusterMetadata metadata;
};

/// `faults` gets a line for each of the others that is an Ouster's.
std::vector<MetadataCandidate> metadata_that_fits(const std::vector<std::filesystem::path>& files,
                                                  std::string_view packet, std::string& faults) {
  std::vector<MetadataCandidate> fitting;
  for (const std::filesystem::path& file : files) {
    try {
      const std::string text = read_text_file(file);
      if (!seems_ouster_metadata(text)) continue;
      const OusterMetadata metadata = parse_ouster_metadata(text, file.string());
      if (metadata.packet_bytes() != packet.size()) {
        throw InputError(fmt::format("{}: is for packets of {} bytes, not {}", file.string(), metadata.packet_bytes(),
                                     packet.size()));
      }
      if (metadata.has_serial_number_of(packet) == false)
        throw InputError(file.string() + ": has another sensor's serial number");
      fitting.push_back({file, metadata});
    } catch (const InputError& error) {
      faults += fmt::format("\n  {}", error.what());
    }
  }
  return fitting;
}

}  // namespace

std::size_t OusterMetadata::packet_header_bytes() const {
  constexpr std::size_t kBytes = 32;
  return header == Header::kLegacy ? 0 : kBytes;
}

std::size_t OusterMetadata::column_header_bytes() const {
  constexpr std::size_t kLegacyBytes = 16;
  constexpr std::size_t kBytes = 12;
  return header == Header::kLegacy ? kLegacyBytes : kBytes;
}

std::size_t OusterMetadata::column_bytes() const {
  const std::size_t status_bytes = header == Header::kLegacy ? sizeof(std::uint32_t) : 0;
  return column_header_bytes() + altitudes.size() * profile.pixel_bytes + status_bytes;
}

/// The footer is as long as the header.
std::size_t OusterMetadata::packet_bytes() const {
  return 2 * packet_header_bytes() + columns_per_packet * column_bytes();
}

std::optional<bool> OusterMetadata::has_serial_number_of(std::string_view packet) const {
  constexpr std::size_t kSerialNumberAt = 7;
  constexpr std::uint64_t kFortyBits = (1ULL << 40U) - 1;
  if (header != Header::kStandard || serial_number == 0) return std::nullopt;
  const std::uint64_t sent = number_at<std::uint64_t>(packet, kSerialNumberAt) & kFortyBits;
  return sent == 0 ? std::nullopt : std::optional(sent == serial_number);
}

bool seems_ouster_metadata(std::string_view text) {
  return text.find("beam_altitude_angles") != std::string_view::npos;
}

OusterMetadata parse_ouster_metadata(const std::string& text, const std::string& file) {
  // Firmware 1 leaves these out.
  constexpr double kFirstBeamOriginMm = 12.163;
  const Pose T_sensor_first_lidar = level_pose({0, 0, 0.03618}, kPi);
  const Pose T_sensor_first_imu = level_pose({0.006253, -0.011775, 0.007645}, 0);
  constexpr double kMostBeamOriginMm = 1000;
  constexpr double kMostSerialNumber = 1e15;

  const OusterJson json{parse_yaml(text, file), file};
  OusterMetadata metadata;
  read_ouster_layout(json, metadata);
  metadata.altitudes = json.angles("beam_altitude_angles");
  metadata.azimuths = json.angles("beam_azimuth_angles");
  if (metadata.azimuths.size() != metadata.altitudes.size())
    json.refuse("beam_azimuth_angles", "has not one angle for each beam");
  const double outwards_m =
      kMillimetreM * json.number("lidar_origin_to_beam_origin_mm", kFirstBeamOriginMm, 0, kMostBeamOriginMm);
  const Vec3 beam_origin = json.transform("beam_to_lidar_transform", level_pose({outwards_m, 0, 0}, 0)).translation();
  metadata.beam_origin_m = {beam_origin.x(), beam_origin.z()};
  metadata.T_sensor_lidar = json.transform("lidar_to_sensor_transform", T_sensor_first_lidar);
  metadata.T_sensor_imu = json.transform("imu_to_sensor_transform", T_sensor_first_imu);
  const double serial_number = parse_number(json.text("prod_sn", "")).value_or(0);
  if (serial_number > 0 && serial_number < kMostSerialNumber)
    metadata.serial_number = static_cast<std::uint64_t>(serial_number);
  return metadata;
}

OusterMetadata find_ouster_metadata(const std::filesystem::path& recording, std::string_view packet,
                                    Warnings& warnings) {
  std::vector<std::filesystem::path> files = numbered_files(absolute(recording).parent_path(), {".json"});
  const auto has_its_name = [&](const std::filesystem::path& file) { return file.stem() == recording.stem(); };
  const bool named = std::ranges::any_of(files, has_its_name);
  if (named) std::erase_if(files, std::not_fn(has_its_name));
  std::string faults;
  const std::vector<MetadataCandidate> fitting = metadata_that_fits(files, packet, faults);
  if (fitting.size() == 1) {
    if (!named && !fitting[0].metadata.has_serial_number_of(packet).has_value()) {
      warnings.add(fitting[0].file.filename().string() +
                   ": is taken for the Ouster's metadata, as it alone fits the packets' size");
    }
    return fitting[0].metadata;
  }
  for (const MetadataCandidate& candidate : fitting)
    faults += fmt::format("\n  {}: would fit", candidate.file.string());
  throw InputError(
      fmt::format("{}: holds an Ouster's packets, which need its metadata; save that beside it as {}.json{}",
                  recording.string(), recording.stem().string(), faults));
}

}  // namespace myotis
