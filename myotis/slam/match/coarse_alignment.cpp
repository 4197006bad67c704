#include "myotis/slam/match/coarse_alignment.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

constexpr int kHeadings = 72;
constexpr double kHeadingStep = 2 * kPi / kHeadings;
/// A pair votes for the headings this near to the one that would turn its normals alike.
constexpr double kNormalError = radians(9);
constexpr double kShiftStepM = 1;
constexpr int kShifts = 80;
constexpr double kMostShiftM = kShifts / 2.0 * kShiftStepM;
constexpr std::size_t kMostSourceWalls = 200;
constexpr std::size_t kMostTargetWalls = 800;
constexpr double kMostWallLean = 0.6;
/// Peaks nearer to each other than both of these are one.
constexpr double kSamePeakM = 3;
constexpr double kSamePeakTurn = radians(12);
constexpr std::size_t kPeaksLookedAt = 300;

/// Levelled, and centred on their mean.
struct LevelView {
  LevelView(const UprightSurfels& upright, std::size_t most_walls) {
    Vec3 mean = Vec3::Zero();
    for (const Surfel& surfel : upright.surfels) mean += surfel.position.cast<double>() / upright.surfels.size();
    const Quat level = levelling(upright.up);
    T_view_frame = make_pose(-(level * mean), level);
    const Eigen::Isometry3f T = T_view_frame.cast<float>();
    // A high wall must not vote more often than a low one.
    std::set<std::array<long, 3>> taken;
    for (const Surfel& surfel : upright.surfels) {
      const Surfel seen{T * surfel.position, T.linear() * surfel.normal};
      if (std::abs(seen.normal.z()) > kMostWallLean) {
        floors.push_back(seen);
      } else if (taken
                     .insert({std::lround(seen.position.x() / kShiftStepM),
                              std::lround(seen.position.y() / kShiftStepM), std::lround(azimuth_of(seen) / (kPi / 2))})
                     .second) {
        walls.push_back(seen);
      }
    }
    walls = spread_sample(walls, most_walls);
    floors = spread_sample(floors, most_walls);
  }

  static double azimuth_of(const Surfel& wall) { return std::atan2(wall.normal.y(), wall.normal.x()); }

  Pose T_view_frame;
  Surfels walls;
  /// And roofs.
  Surfels floors;
};

struct VotePeak {
  int votes = 0;
  double heading = 0;
  Vec2 shift;
};

/// For each shift, how many of the source's walls then lie on one of the target's. The cells overlap by half.
std::vector<int> votes_at(double heading, const LevelView& target, const LevelView& source) {
  std::vector<int> votes(kShifts * kShifts);
  std::vector<const Surfel*> last_voter(votes.size());
  const Eigen::Matrix2f turn = Eigen::Rotation2Df(static_cast<float>(heading)).toRotationMatrix();
  std::vector<Eigen::Vector2f> normals;
  for (const Surfel& wall : target.walls) normals.emplace_back(wall.normal.head<2>().normalized());
  const auto least_cosine = static_cast<float>(std::cos(kNormalError));
  for (const Surfel& voter : source.walls) {
    const Eigen::Vector2f position = turn * voter.position.head<2>();
    const Eigen::Vector2f normal = turn * voter.normal.head<2>().normalized();
    for (std::size_t i = 0; i < normals.size(); ++i) {
      if (normal.dot(normals[i]) < least_cosine) continue;
      const Eigen::Array2f cell = ((target.walls[i].position.head<2>() - position).array() + kMostShiftM) / kShiftStepM;
      if ((cell < 0).any() || (cell >= kShifts - 1).any()) continue;
      const int first = static_cast<int>(cell.x()) + kShifts * static_cast<int>(cell.y());
      for (const int index : {first, first + 1, first + kShifts, first + kShifts + 1}) {
        if (std::exchange(last_voter[index], &voter) != &voter) ++votes[index];
      }
    }
  }
  return votes;
}

/// The best first.
std::vector<VotePeak> vote(const LevelView& target, const LevelView& source) {
  constexpr int kLeastVotes = 10;
  std::vector<VotePeak> peaks;
  for (int step = 0; step < kHeadings; ++step) {
    const std::vector<int> votes = votes_at(step * kHeadingStep, target, source);
    for (int index = kShifts; index < kShifts * (kShifts - 1); ++index) {
      if (votes[index] < kLeastVotes) continue;
      const int around = std::max({votes[index - 1], votes[index + 1], votes[index - kShifts], votes[index + kShifts]});
      if (votes[index] < around) continue;
      const Eigen::Array2i cell(index % kShifts, index / kShifts);
      peaks.push_back({votes[index], step * kHeadingStep, cell.cast<double>() * kShiftStepM - kMostShiftM});
    }
  }
  std::ranges::stable_sort(peaks, std::greater(), &VotePeak::votes);
  peaks.resize(std::min(peaks.size(), kPeaksLookedAt));
  return peaks;
}

/// The commonest step from a floor of the source to the target's floor above or below it.
double height_between(const LevelView& target, const LevelView& source, const Pose& T_target_source) {
  constexpr float kAboveWithinM = 1.5;
  constexpr double kHeightStepM = 0.5;
  std::map<long, int> votes{{0, 0}};
  const Eigen::Isometry3f T = T_target_source.cast<float>();
  for (const Surfel& floor : source.floors) {
    const Vec3f position = T * floor.position;
    for (const Surfel& other : target.floors) {
      const Vec3f step = other.position - position;
      if (step.head<2>().squaredNorm() > square(kAboveWithinM) || floor.normal.z() * other.normal.z() < 0) continue;
      ++votes[std::lround(step.z() / kHeightStepM)];
    }
  }
  const auto best = std::ranges::max_element(votes, {}, [](const auto& entry) { return entry.second; });
  return kHeightStepM * static_cast<double>(best->first);
}

}  // namespace

std::vector<Pose> coarse_alignments(const UprightSurfels& target, const UprightSurfels& source, std::size_t count,
                                    const std::function<bool(const Pose&)>& allowed) {
  const LevelView to(target, kMostTargetWalls);
  const LevelView from(source, kMostSourceWalls);
  std::vector<VotePeak> tried;
  std::vector<Pose> guesses;
  constexpr std::size_t kMostTried = 20;
  for (const VotePeak& peak : vote(to, from)) {
    const auto is_same = [&](const VotePeak& other) {
      return (peak.shift - other.shift).norm() < kSamePeakM &&
             std::abs(wrap_angle(peak.heading - other.heading)) < kSamePeakTurn;
    };
    if (std::ranges::any_of(tried, is_same)) continue;
    tried.push_back(peak);
    Pose T_to_from = level_pose({peak.shift.x(), peak.shift.y(), 0}, peak.heading);
    T_to_from.translation().z() = height_between(to, from, T_to_from);
    const Pose guess = to.T_view_frame.inverse() * T_to_from * from.T_view_frame;
    if (allowed(guess)) guesses.push_back(guess);
    if (guesses.size() == count || tried.size() == kMostTried) break;
  }
  return guesses;
}

}  // namespace myotis
