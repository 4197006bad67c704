#pragma once

#include <algorithm>

#include "myotis/core/geometry.h"
#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {

/// Takes the fields of a ROS message in order, whether it is packed as ROS 1 does it or as CDR. Throws DamagedData.
class MessageReader {
 public:
  struct Header {
    Time stamp;
    std::string frame;
  };

  static bool can_read(const BagTopic& topic) { return topic.encoding == "ros1" || topic.encoding == "cdr"; }

  explicit MessageReader(const BagMessage& message) : bytes_(message.data), cdr_(message.topic->encoding == "cdr") {
    if (cdr_) {
      const std::string_view encapsulation = bytes_.take(4);
      if (encapsulation[0] != 0 || (encapsulation[1] & ~1) != 0) throw DamagedData("the encoding is not plain CDR");
      big_endian_ = encapsulation[1] == 0;
    }
    size_ = bytes_.rest().size();
  }

  template <class Number>
  Number number() {
    if (cdr_) bytes_.take((bytes_.rest().size() - size_) % sizeof(Number));
    auto raw = bytes_.number<std::array<char, sizeof(Number)>>();
    if (big_endian_) std::ranges::reverse(raw);
    return std::bit_cast<Number>(raw);
  }

  /// The length of a sequence whose items take at least `item_bytes` each.
  std::size_t count(std::size_t item_bytes) {
    const auto items = number<std::uint32_t>();
    if (items > bytes_.rest().size() / item_bytes) throw DamagedData("a list is longer than its message");
    return items;
  }

  std::string_view fixed_bytes(std::size_t size) { return bytes_.take(size); }
  std::string_view bytes() { return fixed_bytes(count(1)); }

  std::string_view text() {
    const std::string_view letters = bytes();
    return letters.substr(0, letters.find('\0'));
  }

  /// Without the leading slash of older ROS.
  std::string frame() {
    const std::string_view name = text();
    return std::string(name.substr(name.starts_with('/') ? 1 : 0));
  }

  Time time() {
    const std::uint64_t whole_s = number<std::uint32_t>();
    return time_of_nanoseconds(whole_s * 1'000'000'000 + number<std::uint32_t>());
  }

  Header header() {
    if (!cdr_) number<std::uint32_t>();  // The sequence number.
    return {time(), frame()};
  }

  Vec3 vector() { return Vec3{number<double>(), number<double>(), number<double>()}; }

  Quat quaternion() {
    const Vec3 xyz = vector();
    return {number<double>(), xyz.x(), xyz.y(), xyz.z()};
  }

 private:
  ByteReader bytes_;
  bool cdr_;
  bool big_endian_ = false;
  std::size_t size_ = 0;
};

}  // namespace myotis
