#include "myotis/slam/match/place_descriptor.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr std::size_t kDescribedSurfels = 300;
constexpr std::array<float, 7> kDistanceBordersM{3, 6, 10, 15, 22, 32, 45};
/// Opposed, across, aslant and alike.
constexpr std::array<float, 3> kCosineBorders{-0.5F, 0.4F, 0.9F};
constexpr double kFullShare = 255;

}  // namespace

PlaceDescriptor describe_place(const Surfels& surfels) {
  static_assert((kDistanceBordersM.size() + 1) * (kCosineBorders.size() + 1) == PlaceDescriptor().size());
  const auto bin_among = [](const auto& borders, float value) {
    return static_cast<std::size_t>(std::ranges::count_if(borders, [&](float border) { return border < value; }));
  };
  const Surfels sample = spread_sample(surfels, kDescribedSurfels);
  std::array<double, PlaceDescriptor().size()> counts{};
  double pairs = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j, ++pairs) {
      const std::size_t distance = bin_among(kDistanceBordersM, (sample[i].position - sample[j].position).norm());
      ++counts[distance * (kCosineBorders.size() + 1) +
               bin_among(kCosineBorders, sample[i].normal.dot(sample[j].normal))];
    }
  }
  PlaceDescriptor descriptor{};
  std::ranges::transform(counts, descriptor.begin(), [&](double count) {
    return static_cast<std::uint8_t>(std::lround(kFullShare * std::sqrt(count / std::max(pairs, 1.0))));
  });
  return descriptor;
}

double place_difference(const PlaceDescriptor& a, const PlaceDescriptor& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += square((a[i] - b[i]) / kFullShare);
  return std::sqrt(sum / 2);
}

}  // namespace myotis
