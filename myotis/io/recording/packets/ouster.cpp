#include "myotis/io/recording/packets/ouster.h"

#include <algorithm>
#include <utility>

#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

class OusterDecoder final : public SweepDecoder {
 public:
  explicit OusterDecoder(OusterMetadata metadata) : metadata_(std::move(metadata)) {
    for (std::size_t beam = 0; beam < metadata_.altitudes.size(); ++beam) {
      const double altitude = metadata_.altitudes[beam];
      const double azimuth = -metadata_.azimuths[beam];
      beams_.emplace_back(std::cos(altitude) * std::cos(azimuth), std::cos(altitude) * std::sin(azimuth),
                          std::sin(altitude));
    }
  }

  bool starts_sweep(std::string_view packet) override {
    if (packet.size() != metadata_.packet_bytes()) throw DamagedData("the size is not what the metadata says");
    const std::optional<std::uint16_t> frame = frame_of(packet);
    if (!frame) return false;
    if (frame_ == static_cast<std::uint16_t>(*frame + 1)) throw DamagedData("the sweep is one that has already ended");
    return std::exchange(frame_, frame) != frame;
  }

  void append(const RawPacket& packet, LoggedCloud& sweep) override {
    for (std::size_t i = 0; i < metadata_.columns_per_packet; ++i) {
      if (is_valid(column_of(packet.bytes, i))) append_column(column_of(packet.bytes, i), sweep);
    }
  }

 private:
  using Header = OusterMetadata::Header;
  static constexpr std::size_t kColumnIdAt = 8;
  /// A legacy column has the frame's id there, and its status at its end.
  static constexpr std::size_t kColumnStatusAt = 10;

  std::string_view column_of(std::string_view packet, std::size_t index) const {
    return packet.substr(metadata_.packet_header_bytes() + index * metadata_.column_bytes(), metadata_.column_bytes());
  }

  bool is_valid(std::string_view column) const {
    return ((metadata_.header == Header::kLegacy ? column.back() : column[kColumnStatusAt]) & 1) != 0;
  }

  /// Nothing for a legacy packet that lies wholly outside the azimuth window.
  std::optional<std::uint16_t> frame_of(std::string_view packet) const {
    constexpr std::size_t kStandardFrameAt = 2;
    constexpr std::size_t kSafetyFrameAt = 4;
    if (metadata_.header != Header::kLegacy) {
      return number_at<std::uint16_t>(packet, metadata_.header == Header::kSafety ? kSafetyFrameAt : kStandardFrameAt);
    }
    for (std::size_t i = 0; i < metadata_.columns_per_packet; ++i) {
      if (is_valid(column_of(packet, i))) return number_at<std::uint16_t>(column_of(packet, i), kColumnStatusAt);
    }
    return std::nullopt;
  }

  void append_column(std::string_view column, LoggedCloud& sweep) const {
    const std::size_t id = number_at<std::uint16_t>(column, kColumnIdAt);
    if (id >= metadata_.columns_per_frame) throw DamagedData("there are more columns than the metadata says");
    const Time time = time_of_nanoseconds(number_at<std::uint64_t>(column, 0));
    PointCloud& cloud = sweep.cloud;
    if (cloud.positions.empty()) sweep.stamp = time;
    // The head turns clockwise. Ranges count from the LiDAR's origin, by way of the beams' own.
    const Pose T_sensor_beams = metadata_.T_sensor_lidar *
                                level_pose(Vec3::Zero(), -2 * kPi * id / metadata_.columns_per_frame) *
                                Eigen::Translation3d(metadata_.beam_origin_m.x(), 0, metadata_.beam_origin_m.y());
    const double inner_m = metadata_.beam_origin_m.norm();
    const OusterProfile& profile = metadata_.profile;
    ByteReader pixels(column.substr(metadata_.column_header_bytes()));
    for (const Vec3& beam : beams_) {
      const std::string_view pixel = pixels.take(profile.pixel_bytes);
      const double range_m = profile.range_step_m * (number_at<std::uint32_t>(pixel, 0) & profile.range_mask);
      if (range_m == 0) continue;
      cloud.positions.emplace_back((T_sensor_beams * Vec3((range_m - inner_m) * beam)).cast<float>());
      cloud.intensities.push_back(number_at<std::uint16_t>(pixel, profile.intensity_at) & profile.intensity_mask);
      cloud.times.push_back(seconds(time - sweep.stamp));
    }
  }

  OusterMetadata metadata_;
  /// Unit vectors, with x outwards from the axis.
  std::vector<Vec3> beams_;
  std::optional<std::uint16_t> frame_;
};

}  // namespace

bool seems_ouster_lidar_packet(std::string_view packet) {
  // Legacy packets have no header. These are their sizes for 16, 32, 64 and 128 beams.
  static constexpr std::array<std::size_t, 4> kLegacyBytes{3392, 6464, 12608, 24896};
  constexpr std::size_t kEthernetBytes = 1500;
  constexpr char kLidarPacketType = 1;
  return std::ranges::count(kLegacyBytes, packet.size()) > 0 ||
         (packet.size() > kEthernetBytes && packet[0] == kLidarPacketType);
}

std::shared_ptr<SweepDecoder> make_ouster_decoder(const OusterMetadata& metadata) {
  return std::make_shared<OusterDecoder>(metadata);
}

LoggedImu decode_ouster_imu(const RawPacket& packet) {
  constexpr double kStandardGravityMps2 = 9.80665;
  if (packet.bytes.size() != kOusterImuPacketBytes) throw DamagedData("the size is not that of an IMU's packet");
  ByteReader reader(packet.bytes);
  const auto [system_ns, accelerometer_ns, gyro_ns] = reader.number<std::array<std::uint64_t, 3>>();
  const Vec3f acceleration_g(reader.number<std::array<float, 3>>().data());
  const Vec3f rate_dps(reader.number<std::array<float, 3>>().data());
  return {time_of_nanoseconds(gyro_ns), packet.received, radians(1) * rate_dps.cast<double>(),
          kStandardGravityMps2 * acceleration_g.cast<double>()};
}

}  // namespace myotis
