#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

using WireBytes = std::vector<std::uint8_t>;

/// Writes values or reads them through the same calls, so that one function states each layout for both directions.
///
/// Writing changes a value to what its reader will get: rounded, within its limits, and zero if NaN. Reading fails on
/// a value out of its limits or past the end; it then gives zeros, and lists stop growing.
class Wire {
 public:
  static Wire writer() { return {}; }
  static Wire reader(std::span<const std::uint8_t> bytes);

  WireBytes take_written() { return std::move(written_); }
  bool read_all() const { return !failed_ && unread_.empty(); }
  /// Fails the reading unless the condition holds.
  void require(bool condition) { failed_ = failed_ || (reading_ && !condition); }

  void byte(std::uint8_t& value);
  /// Four bytes, the lowest first.
  void word(std::uint32_t& value);
  /// An unsigned integer or an enumerator, as a LEB128 varint.
  template <typename T>
  void number(T& value, T max = std::numeric_limits<T>::max()) {
    value = static_cast<T>(varint(static_cast<std::uint32_t>(value), static_cast<std::uint32_t>(max)));
  }
  /// One number with a bit for each, the first the lowest.
  void flags(std::initializer_list<bool*> values);

  /// A zigzag varint of the steps from `origin`.
  void scaled(double& value, double step, double origin = 0);
  /// A varint of steps, for what cannot be negative.
  void magnitude(double& value, double step);
  /// 0..1 in one byte.
  void share(double& value);
  void point(Vec3& value, double step, const Vec3& origin = Vec3::Zero());
  void time(Time& value, double step_s);

  /// A count, and then each(item) for each. Every item must take a byte or more, which bounds what a reader allocates.
  template <typename Items, typename Each>
  void list(Items& items, std::size_t max, Each each) {
    const std::size_t count = length(items.size(), max);
    items.resize(reading_ ? 0 : count);
    for (std::size_t i = 0; i < count && !failed_; ++i) {
      if (reading_) items.push_back(blank<typename Items::value_type>());
      each(items[i]);
    }
  }
  /// A count, and then the bytes.
  void bytes(WireBytes& value, std::size_t max);

  /// Whether a part follows that older writers left out: `present` when writing, and when reading, that bytes are left.
  bool has_tail(bool present) const { return reading_ ? !unread_.empty() : present; }

  /// each(*value) if it is `present`, which an earlier flag has said.
  template <typename T, typename Each>
  void optional(bool present, std::optional<T>& value, Each each) {
    if (present) each(value ? *value : value.emplace(blank<T>()));
  }

 private:
  Wire() = default;

  /// Eigen leaves a new vector's numbers unset.
  template <typename T>
  static T blank() {
    if constexpr (std::is_same_v<T, Vec3>) return Vec3::Zero();
    return T{};
  }

  std::uint32_t varint(std::uint32_t value, std::uint32_t max);
  std::size_t length(std::size_t size, std::size_t max);

  bool reading_ = false;
  bool failed_ = false;
  WireBytes written_;
  std::span<const std::uint8_t> unread_;
};

/// For any type with a `void transfer(Wire&, T&)`.
template <typename T>
WireBytes to_wire(T value) {
  Wire wire = Wire::writer();
  transfer(wire, value);
  return wire.take_written();
}

/// Nothing unless the bytes are exactly one valid T.
template <typename T>
std::optional<T> from_wire(std::span<const std::uint8_t> bytes) {
  Wire wire = Wire::reader(bytes);
  T value{};
  transfer(wire, value);
  if (!wire.read_all()) return std::nullopt;
  return value;
}

}  // namespace myotis
