#include "myotis/calibration/board_matching.h"

#include <algorithm>

namespace myotis {
namespace {

/// One pair alone gives the pose to a degree or two; all that agree with it then give it much better.
constexpr std::array kAgreementsM{0.25, 0.12};

struct MountCandidate {
  Pose T_lidar_camera;
  BoardConsensus consensus;
};

std::optional<CornerMatch> closest_match(const std::vector<CornerMatch>& matches, const Pose& T_lidar_camera,
                                         double within_m) {
  std::optional<CornerMatch> closest;
  for (const CornerMatch& match : matches) {
    double worst_m = 0;
    for (const auto& [in_lidar, in_camera] : match) {
      worst_m = std::max(worst_m, (T_lidar_camera * in_camera - in_lidar).norm());
    }
    if (worst_m >= within_m) continue;
    within_m = worst_m;
    closest = match;
  }
  return closest;
}

MountCandidate gather_agreement(const CornerMatch& seed, const std::vector<std::vector<CornerMatch>>& pairs) {
  MountCandidate candidate{fit_rigid(seed)};
  for (const double within_m : kAgreementsM) {
    std::vector<PointPair> corners;
    candidate.consensus = {};
    for (const std::vector<CornerMatch>& matches : pairs) {
      const auto match = closest_match(matches, candidate.T_lidar_camera, within_m);
      candidate.consensus.matches.push_back(match);
      if (!match) continue;
      corners.insert(corners.end(), match->begin(), match->end());
      ++candidate.consensus.agreeing;
    }
    candidate.T_lidar_camera = fit_rigid(corners);
  }
  return candidate;
}

}  // namespace

std::vector<CornerMatch> possible_matches(std::span<const Pose> T_lidar_boards, const Pose& T_camera_board,
                                          const Vec2& size_m) {
  std::vector<CornerMatch> matches;
  for (const Pose& T_lidar_board : T_lidar_boards) {
    for (const double way_up : {1.0, -1.0}) {
      CornerMatch& match = matches.emplace_back();
      for (int i = 0; i < 4; ++i) {
        const Vec3 corner((i % 2 - 0.5) * size_m.x(), (i < 2 ? -0.5 : 0.5) * size_m.y(), 0);
        match[i] = {T_lidar_board * Vec3(way_up * corner), T_camera_board * corner};
      }
    }
  }
  return matches;
}

BoardConsensus agree_on_matches(const std::vector<std::vector<CornerMatch>>& pairs) {
  constexpr double kAnotherPose = radians(20);
  std::vector<MountCandidate> candidates;
  for (const std::vector<CornerMatch>& matches : pairs) {
    for (const CornerMatch& seed : matches) candidates.push_back(gather_agreement(seed, pairs));
  }
  if (candidates.empty()) return {.matches = std::vector<std::optional<CornerMatch>>(pairs.size())};
  MountCandidate best =
      *std::ranges::max_element(candidates, {}, [](const MountCandidate& each) { return each.consensus.agreeing; });
  best.consensus.ambiguous = std::ranges::any_of(candidates, [&](const MountCandidate& other) {
    return other.consensus.agreeing == best.consensus.agreeing &&
           angle_between(other.T_lidar_camera, best.T_lidar_camera) > kAnotherPose;
  });
  return best.consensus;
}

}  // namespace myotis
