#include "myotis/sim/sensors/reflectivity.h"

namespace myotis {
namespace {

constexpr float kReflectivityContrast = 0.2F;
/// Before it is clipped, so that the patches have edges and reach the full contrast.
constexpr float kPatchGain = 1.6F;

/// Adds value noise within ±1 that has a lattice point at each whole number of `cells`.
[[gnu::target_clones("avx2", "default")]] void add_value_noise(const RayPacket::Vectors& cells, std::uint32_t seed,
                                                               RayPacket::Lanes& sum) {
  constexpr std::uint32_t kStrideX = 0x9e3779b1;
  constexpr std::uint32_t kStrideY = 0x85ebca77;
  constexpr std::uint32_t kStrideZ = 0xc2b2ae3d;
  const auto value = [](std::uint32_t key) {
    key = (key ^ (key >> 15)) * 0x2c1b3c6dU;
    return static_cast<float>(static_cast<std::int32_t>((key ^ (key >> 12)) * 0x297a2d39U)) * 0x1p-31F;
  };
  const auto cell_of = [](float place) { return static_cast<int>(place) - static_cast<int>(place < 0); };
  const auto blend = [](float a, float b, float to_b) { return a + to_b * to_b * (3 - 2 * to_b) * (b - a); };
  const float* xs = cells[0].data();
  const float* ys = cells[1].data();
  const float* zs = cells[2].data();
  float* sums = sum.data();
#pragma omp simd
  for (int i = 0; i < RayPacket::kSize; ++i) {
    const int x = cell_of(xs[i]);
    const int y = cell_of(ys[i]);
    const int z = cell_of(zs[i]);
    const std::uint32_t key = seed + x * kStrideX + y * kStrideY + z * kStrideZ;
    const float near_low = blend(value(key), value(key + kStrideZ), zs[i] - z);
    const float near_high = blend(value(key + kStrideY), value(key + kStrideY + kStrideZ), zs[i] - z);
    const float far_low = blend(value(key + kStrideX), value(key + kStrideX + kStrideZ), zs[i] - z);
    const float far_high =
        blend(value(key + kStrideX + kStrideY), value(key + kStrideX + kStrideY + kStrideZ), zs[i] - z);
    sums[i] += blend(blend(near_low, near_high, ys[i] - y), blend(far_low, far_high, ys[i] - y), xs[i] - x);
  }
}

/// From the world to a lattice of `cell_m`, which is turned so that no wall follows it.
Eigen::Matrix3f patch_lattice(double cell_m, const Vec3& turn) {
  return (exp_rotation(turn).toRotationMatrix() / cell_m).cast<float>();
}

}  // namespace

RayPacket::Lanes reflectivity_at_ends(const RayPacket& rays, std::uint32_t seed) {
  static const std::array kLattices{patch_lattice(0.45, {0.7, -0.4, 0.5}), patch_lattice(1.2, {-0.3, 0.9, 0.6})};
  RayPacket::Vectors ends;
  for (int axis = 0; axis < 3; ++axis) ends[axis] = rays.origin[axis] + rays.range_m * rays.direction[axis];
  RayPacket::Lanes sum = RayPacket::Lanes::Zero();
  for (const Eigen::Matrix3f& lattice : kLattices) {
    RayPacket::Vectors cells;
    for (int axis = 0; axis < 3; ++axis) {
      cells[axis] = lattice(axis, 0) * ends[0] + lattice(axis, 1) * ends[1] + lattice(axis, 2) * ends[2];
    }
    add_value_noise(cells, seed++, sum);
  }
  return 1 + kReflectivityContrast * (kPatchGain * sum).max(-1.0F).min(1.0F);
}

}  // namespace myotis
