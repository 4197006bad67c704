#include "myotis/sim/camera/materials.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace myotis {
namespace {

struct ZoneMaterial {
  LinearRgb albedo;
  /// What it turns to in patches.
  LinearRgb stain;
  SurfaceGrain grain;
};

const std::array<ZoneMaterial, 8>& zone_materials() {
  static const SurfaceGrain kRock{{55, 55, 55}, 0.75F, {0.25F, 0.15F, 1.3F}, 0.03F};
  static const SurfaceGrain kConcrete{{90, 90, 90}, 0.25F, {0.35F, 0.35F, 0}, 0.012F};
  static const SurfaceGrain kTimber{{90, 90, 7}, 0.6F, {3.2F, 3.2F, 0}, 0.1F};
  static const std::array<ZoneMaterial, 8> kMaterials{{{{0.26F, 0.24F, 0.21F}, {0.14F, 0.15F, 0.12F}, kRock},
                                                       {{0.33F, 0.24F, 0.15F}, {0.3F, 0.13F, 0.06F}, kRock},
                                                       {{0.42F, 0.39F, 0.3F}, {0.2F, 0.22F, 0.12F}, kRock},
                                                       {{0.11F, 0.11F, 0.12F}, {0.26F, 0.25F, 0.24F}, kRock},
                                                       {{0.22F, 0.17F, 0.13F}, {0.45F, 0.42F, 0.36F}, kRock},
                                                       {{0.42F, 0.42F, 0.41F}, {0.25F, 0.24F, 0.2F}, kConcrete},
                                                       {{0.27F, 0.29F, 0.3F}, {0.3F, 0.22F, 0.15F}, kConcrete},
                                                       {{0.33F, 0.2F, 0.09F}, {0.15F, 0.1F, 0.06F}, kTimber}}};
  return kMaterials;
}

}  // namespace

Materials::Materials(std::uint64_t seed) : seed_(seed), noise_(std::size_t{kSide} * kSide * kSide) {
  Random random(seed);
  for (std::int8_t& value : noise_) value = static_cast<std::int8_t>(random.uniform(-127, 127));
  // Each octave reads a corner of the white noise, which is made to repeat with the table.
  std::vector<std::int8_t> octaves;
  for (int i = 0; i < kSide * kSide * kSide; ++i) {
    const Eigen::Array3i cell(i / (kSide * kSide), i / kSide % kSide, i % kSide);
    const Vec3f folded = (cell - kSide / 2).abs().cast<float>();
    const float sum = 0.3F * noise(cell.x(), cell.y(), cell.z()) + 0.5F * smooth_noise(folded / 2.7F) +
                      0.5F * smooth_noise(folded / 6.3F + Vec3f::Constant(kSide / 2.0F));
    octaves.push_back(static_cast<std::int8_t>(127 * std::clamp(sum, -1.0F, 1.0F)));
  }
  noise_ = std::move(octaves);
}

Materials::Sample Materials::at(const Vec3f& point) const {
  constexpr float kZoneM = 11;
  const float patch = smooth_noise(2.3F * point);
  const float mottle = smooth_noise(9 * Vec3f(point.y(), point.z(), point.x()));
  const Eigen::Array2i zone = ((point.head<2>().array() + patch) / kZoneM + 0.37F).floor().cast<int>();
  const ZoneMaterial& material =
      zone_materials()[Random(seed_, std::int64_t{zone.x()} * 65537 + zone.y()).index(zone_materials().size())];
  const float stained = std::clamp(3 * patch, 0.0F, 1.0F);
  return {(material.albedo + stained * (material.stain - material.albedo)) * (1 + material.grain.contrast * mottle),
          &material.grain};
}

float Materials::smooth_noise(const Vec3f& cell) const {
  // Shifted so that truncation rounds down.
  const Eigen::Array3d shifted = cell.cast<double>().array() + (1 << 28);
  const Eigen::Array3i low = shifted.cast<int>();
  const Eigen::Array3f share = (shifted - low.cast<double>()).cast<float>();
  const auto blend = [](float a, float b, float to_b) { return a + to_b * (b - a); };
  const auto edge = [&](int x, int y) { return blend(noise(x, y, low.z()), noise(x, y, low.z() + 1), share.z()); };
  const auto face = [&](int x) { return blend(edge(x, low.y()), edge(x, low.y() + 1), share.y()); };
  return blend(face(low.x()), face(low.x() + 1), share.x());
}

}  // namespace myotis
