#include "myotis/sim/mission/explored_space.h"

#include <deque>

#include "myotis/core/random.h"
#include "myotis/mapping/dense_block.h"

namespace myotis {
namespace {

constexpr double kFlyablePitchM = 0.5;
constexpr double kFlyableClearanceM = 0.45;
constexpr double kExploredSightM = 15;
constexpr double kLookEveryM = 0.5;
/// Leaves a standard error of at most 0.005.
constexpr std::size_t kFlyableSampleSize = 10'000;
/// A world with more points than this counts as open.
constexpr std::size_t kMaxFlyablePoints = 50'000'000;

/// Floods the flyable points and keeps a random sample of them; none if the flood leaves the world.
std::vector<Vec3f> sample_flyable_space(const World& world, const Vec3& start) {
  struct Reached {
    CellIndex index;
    /// At least. Carried from point to point, it spares most queries away from walls.
    double clearance_m;
  };
  constexpr double kQueryReachM = 2;
  const auto position_of = [&](const CellIndex& index) -> Vec3 { return start + kFlyablePitchM * index.corner(); };
  std::deque<Reached> front{{{}, 0}};
  GridTable<BlockIndex, CellSet> tried;
  tried[{}].add(0);
  std::vector<Vec3f> sample;
  Random random(1);
  for (std::size_t count = 1; !front.empty(); ++count, front.pop_front()) {
    const Reached here = front.front();
    const Vec3 position = position_of(here.index);
    if (!world.bounds().contains(position) || count > kMaxFlyablePoints) return {};
    if (count <= kFlyableSampleSize) sample.emplace_back();
    const std::size_t place = count <= kFlyableSampleSize ? count - 1 : random.index(count);
    if (place < sample.size()) sample[place] = position.cast<float>();

    for (int side = 0; side < 6; ++side) {
      const CellIndex next = here.index + CellIndex::towards(side);
      CellSet& block = tried[block_of(next)];
      if (block.has(slot_of(next))) continue;
      if (here.clearance_m <= kFlyablePitchM && !world.in_sight(position, position_of(next))) continue;
      block.add(slot_of(next));
      double clearance_m = here.clearance_m - kFlyablePitchM;
      if (clearance_m < kFlyableClearanceM) clearance_m = world.clearance(position_of(next), kQueryReachM);
      if (clearance_m >= kFlyableClearanceM) front.push_back({next, clearance_m});
    }
  }
  return sample;
}

}  // namespace

ExploredSpace::ExploredSpace(const World& world, const Vec3& start)
    : unseen_(sample_flyable_space(world, start)), sample_size_(unseen_.size()) {}

void ExploredSpace::look(const World& world, std::size_t uav, const Vec3& position) {
  if (looked_from_.size() <= uav) looked_from_.resize(uav + 1, Vec3::Constant(INFINITY));
  if ((position - looked_from_[uav]).norm() < kLookEveryM) return;
  looked_from_[uav] = position;
  const Vec3f eye = position.cast<float>();
  std::erase_if(unseen_, [&](const Vec3f& point) {
    return (point - eye).squaredNorm() <= square(kExploredSightM) && world.in_sight(position, point.cast<double>());
  });
}

std::optional<double> ExploredSpace::share() const {
  if (sample_size_ == 0) return std::nullopt;
  return 1 - static_cast<double>(unseen_.size()) / static_cast<double>(sample_size_);
}

}  // namespace myotis
