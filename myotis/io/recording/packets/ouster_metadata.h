#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/io/recording/warnings.h"

namespace myotis {

/// How one of Ouster's UDP profiles packs a pixel. Its first four bytes hold the first return's range.
struct OusterProfile {
  std::string_view name;
  std::size_t pixel_bytes = 0;
  std::uint32_t range_mask = 0;
  double range_step_m = 0;
  /// The signal, of two bytes; or where there is none the reflectivity, of one.
  std::size_t intensity_at = 0;
  std::uint16_t intensity_mask = 0;
};

/// What an Ouster says of itself, without which its packets cannot be read.
struct OusterMetadata {
  enum class Header { kLegacy, kStandard, kSafety };

  OusterProfile profile;
  std::string imu_profile;
  Header header = Header::kLegacy;
  std::size_t columns_per_packet = 0;
  std::size_t columns_per_frame = 0;
  /// Of each beam, in radians.
  std::vector<double> altitudes;
  std::vector<double> azimuths;
  /// Outwards and upwards from the LiDAR's origin.
  Vec2 beam_origin_m = Vec2::Zero();
  Pose T_sensor_lidar = Pose::Identity();
  Pose T_sensor_imu = Pose::Identity();
  /// Zero if it is not given.
  std::uint64_t serial_number = 0;

  std::size_t packet_header_bytes() const;
  std::size_t column_header_bytes() const;
  std::size_t column_bytes() const;
  std::size_t packet_bytes() const;
  /// Nothing if packets of this kind do not tell.
  std::optional<bool> has_serial_number_of(std::string_view packet) const;
};

bool seems_ouster_metadata(std::string_view text);

/// The JSON of any firmware or SDK, flat or nested. Throws InputError, naming `file`.
OusterMetadata parse_ouster_metadata(const std::string& text, const std::string& file);

/// Of the JSON files beside `recording`, the one that fits `packet`, by its name or else by its serial number or its
/// being the only one. Throws InputError.
OusterMetadata find_ouster_metadata(const std::filesystem::path& recording, std::string_view packet,
                                    Warnings& warnings);

}  // namespace myotis
