#include "myotis/io/recording/packets/velodyne.h"

#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

constexpr std::string_view kVelodyneBlockFlag = "\xff\xee";
constexpr int kVelodyneBlocks = 12;
constexpr std::size_t kVelodyneBlockBytes = 100;
constexpr std::size_t kVelodyneClockAt = 1200;
constexpr std::size_t kVelodyneModeAt = 1204;
constexpr std::size_t kVelodyneModelAt = 1205;

/// Clockwise from above.
double azimuth_of_block(std::string_view packet, int block) {
  constexpr double kStepDeg = 0.01;
  return radians(kStepDeg * number_at<std::uint16_t>(packet, block * kVelodyneBlockBytes + kVelodyneBlockFlag.size()));
}

class Vlp16Decoder final : public SweepDecoder {
 public:
  bool starts_sweep(std::string_view packet) override {
    // Less than this backwards is a packet that came late.
    constexpr double kLeastWrap = radians(20);
    constexpr double kLongestSweepS = 0.25;
    if (!is_vlp16_packet(packet)) throw DamagedData("the size or the model is not a VLP-16's");
    const double azimuth = azimuth_of_block(packet, 0);
    const bool wrapped = azimuth < last_azimuth_ - kLeastWrap;
    last_azimuth_ = azimuth;
    return wrapped || std::abs(since_start_s(packet)) > kLongestSweepS;
  }

  void append(const RawPacket& packet, LoggedCloud& sweep) override {
    constexpr int kDualReturn = 0x39;
    if (sweep.cloud.positions.empty()) {
      sweep.stamp = packet.received;
      start_us_ = number_at<std::uint32_t>(packet.bytes, kVelodyneClockAt);
    }
    const int step = number_at<std::uint8_t>(packet.bytes, kVelodyneModeAt) == kDualReturn ? 2 : 1;
    for (int block = 0; block < kVelodyneBlocks; block += step) {
      const int next = std::min(block + step, kVelodyneBlocks - step);
      const double turn =
          wrap_angle(azimuth_of_block(packet.bytes, next) - azimuth_of_block(packet.bytes, next - step));
      const int blocks_before = block / step;
      append_block(packet.bytes, block, turn, since_start_s(packet.bytes) + blocks_before * kBlockS, sweep.cloud);
    }
  }

 private:
  static constexpr int kLasers = 16;
  static constexpr double kLaserS = 2.304e-6;
  static constexpr double kFiringS = 55.296e-6;
  static constexpr double kBlockS = 2 * kFiringS;

  /// The LiDAR's clock counts microseconds past the hour.
  double since_start_s(std::string_view packet) const {
    constexpr double kHourS = 3600;
    return std::remainder((number_at<std::uint32_t>(packet, kVelodyneClockAt) - start_us_) / std::micro::den, kHourS);
  }

  /// A block holds two firings of all lasers, during which the head turns by `turn`.
  static void append_block(std::string_view packet, int block, double turn, double start_s, PointCloud& cloud) {
    constexpr double kRangeStepM = 0.002;
    constexpr std::size_t kBlockHeaderBytes = 4;
    // Where the field of view is limited, the azimuth leaps over the rest.
    constexpr double kMostTurn = radians(2);
    if (turn < 0 || turn > kMostTurn) turn = 0;
    const double first_azimuth = azimuth_of_block(packet, block);
    ByteReader returns(packet.substr(block * kVelodyneBlockBytes + kBlockHeaderBytes));
    for (const double firing_s : {0.0, kFiringS}) {
      for (int laser = 0; laser < kLasers; ++laser) {
        const double range_m = kRangeStepM * returns.number<std::uint16_t>();
        const auto reflectivity = returns.number<std::uint8_t>();
        if (range_m == 0) continue;
        const double offset_s = firing_s + laser * kLaserS;
        const double azimuth = first_azimuth + turn * offset_s / kBlockS;
        // They fire in the order -15°, 1°, -13°, 3° and so on.
        const double elevation = radians(laser % 2 == 0 ? laser - (kLasers - 1) : laser);
        const Vec3 way(std::cos(elevation) * std::cos(azimuth), -std::cos(elevation) * std::sin(azimuth),
                       std::sin(elevation));
        cloud.positions.emplace_back((range_m * way).cast<float>());
        cloud.intensities.push_back(reflectivity);
        cloud.times.push_back(start_s + offset_s);
      }
    }
  }

  double last_azimuth_ = 0;
  double start_us_ = 0;
};

}  // namespace

bool is_velodyne_packet(std::string_view packet) {
  return packet.size() == kVelodynePacketBytes && packet.starts_with(kVelodyneBlockFlag);
}

bool is_vlp16_packet(std::string_view packet) {
  constexpr char kVlp16 = 0x22;
  // An HDL-64E has a status in place of the model, and another flag on every second block.
  return is_velodyne_packet(packet) && packet[kVelodyneModelAt] == kVlp16 &&
         packet.substr(kVelodyneBlockBytes).starts_with(kVelodyneBlockFlag);
}

std::shared_ptr<SweepDecoder> make_vlp16_decoder() { return std::make_shared<Vlp16Decoder>(); }

}  // namespace myotis
