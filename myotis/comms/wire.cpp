#include "myotis/comms/wire.h"

#include <cmath>

namespace myotis {
namespace {

constexpr std::int32_t kMaxSteps = 1 << 30;

std::int32_t whole_steps(double steps, double least, double most) {
  return std::isnan(steps) ? 0 : static_cast<std::int32_t>(std::lround(std::clamp(steps, least, most)));
}

}  // namespace

Wire Wire::reader(std::span<const std::uint8_t> bytes) {
  Wire wire;
  wire.reading_ = true;
  wire.unread_ = bytes;
  return wire;
}

void Wire::byte(std::uint8_t& value) {
  if (!reading_) return written_.push_back(value);
  require(!unread_.empty());
  value = failed_ ? 0 : unread_.front();
  if (!failed_) unread_ = unread_.subspan(1);
}

void Wire::word(std::uint32_t& value) {
  std::uint32_t whole = 0;
  for (int shift = 0; shift < 32; shift += 8) {
    auto part = static_cast<std::uint8_t>(value >> shift);
    byte(part);
    whole |= std::uint32_t{part} << shift;
  }
  value = whole;
}

std::uint32_t Wire::varint(std::uint32_t value, std::uint32_t max) {
  const std::uint64_t to_write = std::min(value, max);
  std::uint64_t whole = 0;
  bool more = true;
  for (int shift = 0; more && shift < 32; shift += 7) {
    auto part = static_cast<std::uint8_t>((to_write >> shift & 0x7f) | (to_write >> shift > 0x7f ? 0x80 : 0));
    byte(part);
    whole |= std::uint64_t{part & 0x7fU} << shift;
    more = (part & 0x80) != 0;
  }
  require(!more && whole <= max);
  return failed_ ? 0 : static_cast<std::uint32_t>(whole);
}

std::size_t Wire::length(std::size_t size, std::size_t max) {
  const std::size_t count = varint(static_cast<std::uint32_t>(std::min(size, max)), static_cast<std::uint32_t>(max));
  require(count <= unread_.size());
  return failed_ ? 0 : count;
}

void Wire::flags(std::initializer_list<bool*> values) {
  std::uint32_t bits = 0;
  int count = 0;
  for (const bool* value : values) bits |= static_cast<std::uint32_t>(*value) << count++;
  number(bits, (1U << count) - 1);
  for (bool* value : values) {
    *value = (bits & 1) != 0;
    bits >>= 1;
  }
}

void Wire::scaled(double& value, double step, double origin) {
  const std::int64_t steps = reading_ ? 0 : whole_steps((value - origin) / step, -kMaxSteps, kMaxSteps);
  const std::int64_t zigzag =
      varint(static_cast<std::uint32_t>(steps < 0 ? -2 * steps - 1 : 2 * steps), 2U * kMaxSteps);
  value = origin + step * static_cast<double>(zigzag % 2 == 0 ? zigzag / 2 : -(zigzag + 1) / 2);
}

void Wire::magnitude(double& value, double step) {
  value = step * varint(reading_ ? 0 : whole_steps(value / step, 0, kMaxSteps), kMaxSteps);
}

void Wire::share(double& value) {
  auto steps = static_cast<std::uint8_t>(whole_steps(255 * value, 0, 255));
  byte(steps);
  value = steps / 255.0;
}

void Wire::point(Vec3& value, double step, const Vec3& origin) {
  for (int axis = 0; axis < 3; ++axis) scaled(value[axis], step, origin[axis]);
}

void Wire::time(Time& value, double step_s) {
  double time_s = seconds(value);
  magnitude(time_s, step_s);
  value = time_at(time_s);
}

void Wire::bytes(WireBytes& value, std::size_t max) {
  const std::size_t count = length(value.size(), max);
  if (reading_) {
    value.assign(unread_.begin(), unread_.begin() + static_cast<std::ptrdiff_t>(count));
    unread_ = unread_.subspan(count);
  } else {
    value.resize(count);
    written_.insert(written_.end(), value.begin(), value.end());
  }
}

}  // namespace myotis
