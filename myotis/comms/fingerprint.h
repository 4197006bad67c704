#pragma once

#include <cstdint>

#include "myotis/core/team.h"

namespace myotis {

/// An item's part of a digest, which is the exclusive or of them all. It crosses the radio: never change it.
inline std::uint32_t fingerprint_of(std::uint8_t kind, NodeId node, std::uint16_t index, std::uint32_t version) {
  if (version == 0) return 0;
  std::uint64_t z = std::uint64_t{kind} << 56 | std::uint64_t{node} << 48 | std::uint64_t{index} << 32 | version;
  for (int round = 0; round < 3; ++round) z = (z ^ z >> 32) * 0x9e3779b97f4a7c15;
  return static_cast<std::uint32_t>(z >> 32);
}

}  // namespace myotis
