#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "myotis/core/time.h"

namespace myotis {

struct BagTopic {
  std::string name;
  /// As in ROS 1: "sensor_msgs/Imu".
  std::string type;
  /// "ros1", "cdr", kUdpEncoding, or one that we cannot decode.
  std::string encoding;
};

/// Valid until the next message is read.
struct BagMessage {
  const BagTopic* topic = nullptr;
  /// When the recorder received it.
  Time log_time;
  std::string_view data;
};

/// One file's messages in the order written. No index is used, so a file that was never closed reads like any other.
class BagFile {
 public:
  virtual ~BagFile() = default;

  /// Nothing at the end. Throws DamagedData for a part that cannot be read; the next call goes on after that part.
  virtual std::optional<BagMessage> next() = 0;
};

std::unique_ptr<BagFile> open_ros1_bag(const std::filesystem::path& file);
std::unique_ptr<BagFile> open_mcap(const std::filesystem::path& file);
/// Leaves out all other topics if `only_topic` is not empty.
std::unique_ptr<BagFile> open_sqlite_bag(const std::filesystem::path& file, const std::string& only_topic);
/// The UDP datagrams over IPv4 of a pcap or pcapng file. Each one's topic is "SENDER:PORT", with the port it went to.
std::unique_ptr<BagFile> open_udp_capture(const std::filesystem::path& file);
bool is_capture_magic(std::string_view start);

inline constexpr std::string_view kUdpEncoding = "udp";
inline constexpr std::string_view kRos1BagMagic = "#ROSBAG V2.0\n";
inline constexpr std::string_view kMcapMagic = "\x89MCAP0\r\n";
inline constexpr std::string_view kZstdMagic = "\x28\xb5\x2f\xfd";

/// "sensor_msgs/msg/Imu" becomes "sensor_msgs/Imu".
inline std::string short_type_name(std::string_view type) {
  const std::size_t middle = type.find("/msg/");
  return middle == std::string_view::npos ? std::string(type) : std::string(type).erase(middle, 4);
}

/// Cut to 63 bits less one, so that the difference of two times cannot overflow.
inline Time time_of_nanoseconds(std::uint64_t count) { return Time(Duration(count & ((1ULL << 62) - 1))); }

}  // namespace myotis
