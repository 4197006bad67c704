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
constexpr int kFloodPointsAtOnce = 3000;

}  // namespace

/// Floods the flyable points and keeps a random sample of them.
class ExploredSpace::Flood {
 public:
  Flood(const World& world, Vec3 start) : world_(world), start_(std::move(start)) { tried_[{}].add(0); }

  /// False once it is done.
  bool step() {
    const Reached here = front_.front();
    front_.pop_front();
    const Vec3 position = position_of(here.index);
    if (!world_.bounds().contains(position) || ++count_ > kMaxFlyablePoints) {
      sample.clear();
      return false;
    }
    if (count_ <= kFlyableSampleSize) sample.emplace_back();
    const std::size_t place = count_ <= kFlyableSampleSize ? count_ - 1 : random_.index(count_);
    if (place < sample.size()) sample[place] = position.cast<float>();
    for (int side = 0; side < 6; ++side) try_step(here, here.index + CellIndex::towards(side));
    return !front_.empty();
  }

  /// Empty if the flood has left the world.
  std::vector<Vec3f> sample;

 private:
  struct Reached {
    CellIndex index;
    /// At least. Carried from point to point, it spares most queries away from walls.
    double clearance_m;
  };

  Vec3 position_of(const CellIndex& index) const { return start_ + kFlyablePitchM * index.corner(); }

  void try_step(const Reached& here, const CellIndex& next) {
    constexpr double kQueryReachM = 2;
    CellSet& block = tried_[block_of(next)];
    if (block.has(slot_of(next))) return;
    if (here.clearance_m <= kFlyablePitchM && !world_.in_sight(position_of(here.index), position_of(next))) return;
    block.add(slot_of(next));
    double clearance_m = here.clearance_m - kFlyablePitchM;
    if (clearance_m < kFlyableClearanceM) clearance_m = world_.clearance(position_of(next), kQueryReachM);
    if (clearance_m >= kFlyableClearanceM) front_.push_back({next, clearance_m});
  }

  const World& world_;
  Vec3 start_;
  std::deque<Reached> front_{{{}, 0}};
  GridTable<BlockIndex, CellSet> tried_;
  std::size_t count_ = 0;
  Random random_{1};
};

ExploredSpace::ExploredSpace(const World& world, const Vec3& start)
    : world_(world), flood_(std::make_unique<Flood>(world, start)) {}

ExploredSpace::~ExploredSpace() = default;

void ExploredSpace::survey_further() {
  for (int i = 0; flood_ && i < kFloodPointsAtOnce; ++i) {
    if (flood_->step()) continue;
    unseen_ = std::move(flood_->sample);
    sample_size_ = unseen_.size();
    flood_.reset();
    drop_seen();
  }
}

void ExploredSpace::finish_survey() {
  while (flood_) survey_further();
}

void ExploredSpace::look(std::size_t uav, Time time, const Vec3& position) {
  if (looked_from_.size() <= uav) looked_from_.resize(uav + 1, Vec3::Constant(INFINITY));
  if ((position - looked_from_[uav]).norm() < kLookEveryM) return;
  looked_from_[uav] = position;
  waiting_looks_.emplace_back(time, position);
  if (!flood_) drop_seen();
}

void ExploredSpace::drop_seen() {
  constexpr double kCurveSteps = 100;
  for (const auto& look : waiting_looks_) {
    const Vec3& position = look.second;
    const Vec3f eye = position.cast<float>();
    const auto is_seen = [&](const Vec3f& point) {
      return (point - eye).squaredNorm() <= square(kExploredSightM) && world_.in_sight(position, point.cast<double>());
    };
    if (std::erase_if(unseen_, is_seen) == 0) continue;
    const auto step_of = [&](std::size_t from_last) {
      return std::floor(kCurveSteps * curve_[curve_.size() - from_last].y());
    };
    if (curve_.size() > 1 && step_of(1) == step_of(2)) curve_.pop_back();
    curve_.emplace_back(seconds(look.first),
                        1 - static_cast<double>(unseen_.size()) / static_cast<double>(sample_size_));
  }
  waiting_looks_.clear();
}

std::vector<Vec2> ExploredSpace::curve() { return share() ? curve_ : std::vector<Vec2>(); }

std::optional<double> ExploredSpace::share() {
  finish_survey();
  if (sample_size_ == 0) return std::nullopt;
  return curve_.back().y();
}

}  // namespace myotis
