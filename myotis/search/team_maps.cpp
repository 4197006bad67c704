#include "myotis/search/team_maps.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "myotis/mapping/ltv_extraction.h"

namespace myotis {
namespace {

/// The cost of a metre between segments' centres, whose clearance is not known.
constexpr double kRemoteCostPerM = 1.5;
/// Two maps with frontiers this near each other have both stopped at the same place, and neither went on.
constexpr double kSameFrontierM = 12;
constexpr double kClaimRadiusM = 20;
constexpr double kClaimedLikelihood = 0.6;
/// While a teammate searches unheard, its claim widens at this speed, and grows surer, for so long.
constexpr double kClaimSpreadMps = 0.4;
constexpr double kLongUnheardS = 120;
constexpr double kLongClaimedLikelihood = 0.88;
constexpr double kClaimedPenalty = 250;
constexpr double kWellCovered = 0.6;
constexpr double kPoorlyCovered = 0.4;
/// A frontier this likely to have been explored is no goal.
constexpr double kSpentLikelihood = 0.9;
/// The UAV's own map has got to a frontier, or a segment's centre, if a sphere comes this near.
constexpr double kAtFrontierM = 0.5;
constexpr double kAtSegmentM = 1;
/// Two UAVs' maps may differ by the first; within the second they surely do.
constexpr double kMostMapOffsetM = 1.2;
constexpr double kUsualMapOffsetM = 0.4;

/// 1 within the box, and falling to 0 outside it over the distance by which two UAVs' maps may differ.
double likelihood_inside(const LtvMap::Segment& segment, const Vec3& position) {
  return std::clamp((kMostMapOffsetM - distance_outside(segment, position)) / (kMostMapOffsetM - kUsualMapOffsetM), 0.0,
                    1.0);
}

}  // namespace

double TeamMaps::Received::explored(const Vec3& position) const {
  double most = 0;
  for (const int id : index.within(position, kLargestSegmentM)) {
    most = std::max(most, likelihood_inside(report.map->segments[id], position));
  }
  return most;
}

double TeamMaps::taken(const Vec3& frontier, const Received& owner, const SearchMaps& own,
                       const std::vector<Vec3>& own_frontiers) const {
  const auto is_near = [&](const Vec3& other) { return (other - frontier).norm() < kSameFrontierM; };
  if (own.keep_outs.contains(frontier)) return 1;
  if (!own.spheres.graph().overlapping(frontier, kAtFrontierM).empty() && std::ranges::none_of(own_frontiers, is_near))
    return 1;
  double likelihood = claim_on(frontier);
  for (const Received& other : received_) {
    if (&other == &owner || std::ranges::any_of(other.report.map->frontiers, is_near, &LtvMap::Frontier::position))
      continue;
    likelihood = std::max(likelihood, other.explored(frontier));
  }
  return likelihood;
}

void TeamMaps::spread_rewards(Received& received, const SearchMaps& own, const std::vector<Vec3>& own_frontiers) const {
  const LtvMap& map = *received.report.map;
  std::vector<std::vector<int>> neighbours(map.segments.size());
  for (const auto& [a, b] : map.portals) {
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }

  // Reward, segment, cost so far, and the weight of further cost.
  std::priority_queue<std::tuple<Rank, int, double, double>> open;
  for (const LtvMap::Frontier& frontier : map.frontiers) {
    const double likelihood = taken(frontier.position, received, own, own_frontiers);
    if (likelihood < kSpentLikelihood) {
      open.emplace(Rank{Tier::kWanted, frontier.value - likelihood * kClaimedPenalty}, frontier.segment, 0,
                   1 / (1 - likelihood));
    }
  }
  for (int id = 0; id < std::ssize(map.segments) && objective_ == Objective::kArtifacts; ++id) {
    const LtvMap::Segment& segment = map.segments[id];
    if (segment.coverage < kPoorlyCovered && own.spheres.graph().overlapping(segment.centre, kAtSegmentM).empty() &&
        !is_covered(segment.centre)) {
      open.emplace(Rank{Tier::kSecondPass, 0}, id, 0, 1);
    }
  }

  received.onward.assign(map.segments.size(), std::nullopt);
  for (; !open.empty();) {
    const auto [reward, id, cost, weight] = open.top();
    open.pop();
    if (received.onward[id]) continue;
    received.onward[id] = {reward, cost};
    for (const int next : neighbours[id]) {
      const double step = kRemoteCostPerM * (map.segments[next].centre - map.segments[id].centre).norm();
      if (!received.onward[next]) open.emplace(reward - weight * step, next, cost + step, weight);
    }
  }
}

void TeamMaps::update(const std::vector<TeammateReport>& reports, const SearchMaps& own,
                      const std::vector<Vec3>& own_frontiers, const Vec3& own_position) {
  own_position_ = own_position;
  received_.clear();
  for (const TeammateReport& report : reports) {
    Received& received = received_.emplace_back(Received{report});
    for (int id = 0; id < std::ssize(report.map->segments); ++id)
      received.index.add(id, report.map->segments[id].centre);
  }
  for (Received& received : received_) spread_rewards(received, own, own_frontiers);
}

double TeamMaps::explored(const Vec3& position) const {
  double most = 0;
  for (const Received& received : received_) most = std::max(most, received.explored(position));
  return most;
}

std::optional<TeamMaps::Onward> TeamMaps::onward(const Vec3& position) const {
  std::optional<Onward> best;
  for (const Received& received : received_) {
    for (const int id : received.index.within(position, kLargestSegmentM)) {
      const LtvMap::Segment& segment = received.report.map->segments[id];
      if (!received.onward[id] || likelihood_inside(segment, position) == 0) continue;
      const double step = kRemoteCostPerM * (segment.centre - position).norm();
      const Onward through{received.onward[id]->reward - step, received.onward[id]->cost + step};
      if (!best || through.reward > best->reward) best = through;
    }
  }
  return best;
}

bool TeamMaps::is_covered(const Vec3& position) const {
  return std::ranges::any_of(received_, [&](const Received& received) {
    return std::ranges::any_of(received.index.within(position, kLargestSegmentM), [&](int id) {
      const LtvMap::Segment& segment = received.report.map->segments[id];
      return segment.coverage >= kWellCovered && likelihood_inside(segment, position) == 1;
    });
  });
}

double TeamMaps::claim_on(const Vec3& position) const {
  double most = 0;
  for (const Received& received : received_) {
    const TeammateReport& report = received.report;
    const double unheard_s = std::min(report.unheard_search_s, kLongUnheardS);
    const double spread_m = kClaimSpreadMps * unheard_s;
    if (!report.goal || (*report.goal - position).norm() > kClaimRadiusM + spread_m) continue;
    if (report.position && (*report.position - position).norm() - spread_m > (own_position_ - position).norm())
      continue;
    most = std::max(most, std::lerp(kClaimedLikelihood, kLongClaimedLikelihood, unheard_s / kLongUnheardS));
  }
  return most;
}

}  // namespace myotis
