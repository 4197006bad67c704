#pragma once

#include <cstddef>
#include <cstdint>

#include "myotis/core/geometry.h"

namespace myotis {

/// Seeded randomness (SplitMix64) that, unlike the standard distributions, is the same with every standard library.
class Random {
 public:
  /// Generators with one seed and different `stream`s are independent.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(mix(mix(seed) + stream)) {}

  std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// Within [0, 1).
  double uniform() { return static_cast<double>(static_cast<std::int64_t>(bits() >> 11)) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// One of 0 .. count-1.
  std::size_t index(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }
  bool chance(double probability) { return uniform() < probability; }

  double normal(double sigma = 1);
  Vec3 normal3(double sigma = 1);
  /// A unit vector, every direction equally likely.
  Vec3 direction();

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

}  // namespace myotis
