#include "myotis/slam/closure_jury.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr std::size_t kMostWaiting = 60;
/// Round a cycle more doubtful than this, anything would agree.
constexpr double kMostCycleSigmaM = 1.5;
constexpr std::size_t kLeadOverRivals = 2;

/// The motion of the world that would bring the found submap to where the closure puts it.
struct ImpliedMotion {
  ImpliedMotion(const Closure& closure, const TeamGraph& graph)
      : finder(*graph.find(closure.finder)), found(*graph.find(closure.found)) {
    const Pose& T_world_finder = graph.pose_of(finder);
    motion = T_world_finder * closure.T_finder_found * graph.pose_of(found).inverse();
    pivot = T_world_finder * closure.pivot;
    R_world_finder = T_world_finder.linear();
    own_covariance = closure.doubt.covariance();
  }

  PoseMatrix covariance_about(const Vec3& point) const {
    const PoseMatrix transport = correction_transport(R_world_finder, pivot, point);
    return transport * own_covariance * transport.transpose();
  }

  const TeamGraph::Entry& finder;
  const TeamGraph::Entry& found;
  Pose motion;
  Vec3 pivot;
  Mat3 R_world_finder;
  PoseMatrix own_covariance;
};

/// Compares closures with one, round the cycle that they form with the graph.
class CycleTest {
 public:
  CycleTest(const Closure& closure, const TeamGraph& graph)
      : graph_(graph),
        one_(closure, graph),
        from_finder_(graph.covariances_from(one_.finder)),
        from_found_(graph.covariances_from(one_.found)) {}

  /// Nothing if the two lie too far apart to tell.
  std::optional<bool> agrees_with(const Closure& closure) const {
    const ImpliedMotion other(closure, graph_);
    const std::optional<PoseMatrix>& finders = from_finder_[other.finder.node];
    const std::optional<PoseMatrix>& founds = from_found_[other.found.node];
    if (!finders || !founds) return std::nullopt;
    const PoseMatrix finder_side =
        correction_transport(Mat3::Identity(), graph_.pose_of(one_.finder).translation(), one_.pivot);
    const PoseMatrix found_side =
        correction_transport(one_.motion.linear(), one_.motion * graph_.pose_of(one_.found).translation(), one_.pivot);
    const PoseMatrix chains =
        finder_side * *finders * finder_side.transpose() + found_side * *founds * found_side.transpose();
    if (position_sigma_m(chains) > kMostCycleSigmaM) return std::nullopt;

    const Pose at_pivot(Eigen::Translation3d{one_.pivot});
    const PoseCorrection gap = correction_between(one_.motion.inverse() * at_pivot, other.motion.inverse() * at_pivot);
    const PoseCorrection turned = correction_transport(one_.motion.linear(), Vec3::Zero(), Vec3::Zero()) * gap;
    const PoseMatrix covariance = chains + one_.covariance_about(one_.pivot) + other.covariance_about(one_.pivot);
    return turned.dot(inverse_of(covariance) * turned) < kRarePoseMisfit;
  }

 private:
  const TeamGraph& graph_;
  ImpliedMotion one_;
  std::vector<std::optional<PoseMatrix>> from_finder_;
  std::vector<std::optional<PoseMatrix>> from_found_;
};

bool is_among(std::size_t number, const std::vector<std::size_t>& numbers) {
  return std::ranges::find(numbers, number) != numbers.end();
}

}  // namespace

std::vector<const ClosureJury::Heard*> ClosureJury::agreeing_set(const Heard& seed,
                                                                 const std::vector<std::size_t>& eligible) const {
  std::vector<const Heard*> set{&seed};
  for (const Heard& other : waiting_) {
    const auto agrees = [&](const Heard* member) {
      return is_among(other.number, member->agrees_with) || is_among(member->number, other.agrees_with);
    };
    if (is_among(other.number, eligible) && std::ranges::all_of(set, agrees)) set.push_back(&other);
  }
  return set;
}

std::vector<Closure> ClosureJury::hear(const Candidate& candidate, const TeamGraph& graph) {
  if (candidate.support_needed <= 1) return {candidate.closure};
  Heard heard{heard_++, candidate.closure};
  const CycleTest cycle(candidate.closure, graph);
  for (const Heard& earlier : waiting_) {
    if (const std::optional<bool> agrees = cycle.agrees_with(earlier.closure)) {
      (*agrees ? heard.agrees_with : heard.contradicts).push_back(earlier.number);
    }
  }

  const std::vector<const Heard*> supporters = agreeing_set(heard, heard.agrees_with);
  const auto leads_rival = [&](const Heard& rival) {
    return is_among(rival.number, heard.contradicts) &&
           kLeadOverRivals * agreeing_set(rival, heard.contradicts).size() > supporters.size();
  };
  if (supporters.size() < candidate.support_needed || std::ranges::any_of(waiting_, leads_rival)) {
    waiting_.push_back(std::move(heard));
    if (waiting_.size() > kMostWaiting) waiting_.pop_front();
    return {};
  }

  std::vector<Closure> accepted;
  accepted.reserve(supporters.size());
  for (const Heard* supporter : supporters) accepted.push_back(supporter->closure);
  std::erase_if(waiting_, [&](const Heard& one) {
    return is_among(one.number, heard.agrees_with) || is_among(one.number, heard.contradicts);
  });
  return accepted;
}

}  // namespace myotis
