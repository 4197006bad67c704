#include "myotis/search/goal_planner.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace myotis {
namespace {

constexpr double kLocalCostLimit = 70;
/// The goal in hand wins against another that is better by less than this.
constexpr double kCommitment = 8;
/// Soon after a global plan, a local goal will do if it is nearly as good as what that found.
constexpr Duration kGlobalValidity = std::chrono::seconds(5);
constexpr double kLocalTolerance = 6;
constexpr double kArrivalM = 0.8;
/// Of a frontier's clearance.
constexpr double kArrivalShare = 0.5;
constexpr double kArrivalHeading = 0.5;
constexpr double kGiveUpRadiusM = 3;
/// A second goal lies onward from the first, and the way to the first has this much room for each radian of turning.
constexpr double kOnwardCosine = 0.3;
constexpr double kMetresPerTurn = 3;
constexpr int kLingerUpdates = 2;

const char* name_of(Viewpoint::Kind kind) { return kind == Viewpoint::Kind::kFrontier ? "frontier" : "surface"; }

KeepOuts without_fog(KeepOuts keep_outs) {
  keep_outs.remove_all_of(KeepOut::Owner::kFog);
  return keep_outs;
}

}  // namespace

std::optional<int> GoalPlanner::goal_id() const { return goals_.empty() ? std::nullopt : std::optional(goals_[0].id); }

std::vector<std::pair<Rank, int>> GoalPlanner::by_best_possible_reward(const std::vector<int>& ids,
                                                                       const Vec3& from) const {
  constexpr double kAny = std::numeric_limits<double>::infinity();
  std::vector<std::pair<Rank, int>> ranked;
  ranked.reserve(ids.size());
  for (const int id : ids) {
    const Viewpoint& viewpoint = *cache_.find(id);
    const double distance_m = (viewpoint.position - from).norm();
    // Teammates' maps can only take a surface viewpoint's reward away, but they can add to a frontier's.
    const bool unbounded = viewpoint.kind == Viewpoint::Kind::kFrontier || reward_.users_own;
    ranked.emplace_back(
        unbounded ? Rank{Tier::kWanted, kAny}
                  : reward_(viewpoint, {distance_m, distance_m, kAny}, {}).value_or(Rank{Tier::kSpent, -kAny}),
        id);
  }
  std::ranges::sort(ranked, std::greater());
  return ranked;
}

std::optional<GoalPlanner::Choice> GoalPlanner::best_of(const std::vector<int>& ids, const CostField& reach,
                                                        const CostField& depth,
                                                        const SearchSituation& situation) const {
  const std::optional<double> own_depth = depth.cost_to(situation.ahead);
  std::optional<Choice> best;
  for (const auto& [at_most, id] : by_best_possible_reward(ids, situation.ahead)) {
    if (best && at_most + kCommitment < best->reward) break;
    const Viewpoint& viewpoint = *cache_.find(id);
    const std::optional<double> cost = reach.cost_to(viewpoint.position);
    if (!cost || maps_.keep_outs.contains(viewpoint.position)) continue;
    const std::optional<double> its_depth = depth.cost_to(viewpoint.position);
    const double deeper = own_depth && its_depth ? std::clamp(*its_depth - *own_depth, -*cost, *cost) : *cost;
    std::optional<Rank> reward = reward_(viewpoint, {*cost, deeper, situation.budget}, team_);
    if (!reward) continue;
    if (id == goal_id()) reward->value += kCommitment;
    if (!best || *reward > best->reward) best = {viewpoint, *reward, *cost};
  }
  return best;
}

std::optional<GoalPlanner::Choice> GoalPlanner::choose_locally(const SearchSituation& situation, const CostField& reach,
                                                               const CostField& depth) const {
  const std::optional<Choice> best =
      best_of(cache_.within(situation.state.position, ViewpointCache::kKeptFreshM), reach, depth, situation);
  const bool recent = situation.state.time - last_global_time_ < kGlobalValidity;
  return best && best->reward > (recent ? std::min(last_global_reward_ - kLocalTolerance, Rank{}) : Rank{})
             ? best
             : std::nullopt;
}

std::optional<GoalPlanner::Choice> GoalPlanner::choose_globally(const SearchSituation& situation) const {
  std::vector<int> ids;
  for (const auto& entry : cache_.all()) ids.push_back(entry.first);
  return best_of(ids, maps_.costs_from(situation.ahead), maps_.costs_from(situation.home), situation);
}

std::optional<Viewpoint> GoalPlanner::choose_next(const Choice& first, const SearchSituation& situation,
                                                  const CostField& depth) const {
  const Viewpoint& goal = first.viewpoint;
  const Vec3 approach = goal.position - situation.state.position;
  const double turn = goal.heading ? std::abs(wrap_angle(*goal.heading - situation.state.heading())) : 0;
  if (approach.norm() > ViewpointCache::kLocalRadiusM || turn > kArrivalHeading + approach.norm() / kMetresPerTurn)
    return std::nullopt;

  // Only one that lies onward: for any other the UAV must stop anyway, and will then know more.
  std::vector<int> ids = cache_.within(goal.position, ViewpointCache::kLocalRadiusM);
  std::erase_if(ids, [&](int id) {
    return (cache_.find(id)->position - goal.position).normalized().dot(approach.normalized()) < kOnwardCosine;
  });
  if (ids.empty()) return std::nullopt;
  SearchSituation there = situation;
  there.ahead = goal.position;
  const std::optional<Choice> next = best_of(ids, maps_.costs_from(goal.position, kLocalCostLimit / 2), depth, there);
  if (!next || next->reward < first.reward - reward_.settings.frontier_base) return std::nullopt;
  return next->viewpoint;
}

bool GoalPlanner::should_linger(bool frontier_goes_on) {
  return goals_[0].kind == Viewpoint::Kind::kFrontier && !frontier_goes_on && ++lingered_ <= kLingerUpdates;
}

void GoalPlanner::refresh(const Vec3& position, const Vec3& ahead, std::optional<int> keep) {
  // What lies behind fog is kept for later.
  const KeepOuts keep_outs = without_fog(maps_.keep_outs);
  cache_.update(position, CostField(maps_.spheres, keep_outs, ahead, kLocalCostLimit), keep);
}

void GoalPlanner::survey(const Vec3& position) {
  drop("the search has ended");
  refresh(position, position, std::nullopt);
}

void GoalPlanner::update(const SearchSituation& given) {
  SearchSituation situation = given;
  // Costs that counted from inside a keep-out would open the way through it.
  if (maps_.keep_outs.contains(situation.ahead)) situation.ahead = situation.state.position;
  refresh(situation.state.position, situation.ahead, goal_id());
  if (is_touring()) {
    choose_by_tour(situation);
  } else {
    choose_by_reward(situation);
  }
}

void GoalPlanner::choose_by_tour(const SearchSituation& situation) {
  const std::vector<Prospect> stops = tour_.plan(situation, goal_id());
  if (goal_id() && cache_.find(*goal_id()) == nullptr) {
    const Vec3& position = situation.state.position;
    const bool goes_on = !stops.empty() && stops[0].viewpoint.kind == Viewpoint::Kind::kFrontier &&
                         (stops[0].viewpoint.position - position).dot(goals_[0].position - position) > 0;
    if (should_linger(goes_on)) return;
    drop("nothing left to see there");
  }
  if (stops.empty()) return drop("out of reach");
  const Viewpoint& first = stops[0].viewpoint;
  adopt(first,
        fmt::format("{} on the tour: value {:.0f}, cost {:.0f}", name_of(first.kind), first.value, stops[0].cost));
  for (std::size_t i = 1; i < stops.size(); ++i) goals_.push_back(stops[i].viewpoint);
}

void GoalPlanner::choose_by_reward(const SearchSituation& situation) {
  const CostField reach = maps_.costs_from(situation.ahead, kLocalCostLimit);
  const CostField depth = maps_.costs_from(situation.homeward, 2 * kLocalCostLimit);
  std::optional<Choice> choice = choose_locally(situation, reach, depth);
  if (goal_id() && cache_.find(*goal_id()) == nullptr) {
    if (should_linger(choice && choice->viewpoint.kind == Viewpoint::Kind::kFrontier)) return;
    drop("nothing left to see there");
  }
  const bool travelling =
      goal_id() && (goals_[0].position - situation.state.position).norm() > ViewpointCache::kKeptFreshM;
  if (choice && choice->viewpoint.kind == Viewpoint::Kind::kFrontier) global_planning_.expire();
  // On a journey, only the global planner can weigh a viewpoint on the way against the far goal.
  if (choice && !travelling) {
    adopt(*choice, "local");
    global_planning_.expire();
  } else if (global_planning_.due(situation.state.time) || !travelling) {
    choice = choose_globally(situation);
    if (choice) {
      adopt(*choice, "global");
      last_global_time_ = situation.state.time;
      last_global_reward_ = choice->reward;
    } else {
      drop("out of reach");
    }
  }
  // On the way to a far goal, the local choice may not have been adopted.
  if (!choice || choice->viewpoint.id != goal_id()) return;
  goals_.resize(1);
  if (const std::optional<Viewpoint> next = choose_next(*choice, situation, depth)) goals_.push_back(*next);
}

void GoalPlanner::adopt(const Viewpoint& viewpoint, const std::string& reason) {
  if (viewpoint.id != goal_id()) {
    drop("a better goal came up");
    notes_.push_back({true, viewpoint.position, reason});
  }
  goals_ = {viewpoint};
  lingered_ = 0;
}

void GoalPlanner::adopt(const Choice& choice, const char* scope) {
  adopt(choice.viewpoint,
        fmt::format("{} {}: value {:.0f}, cost {:.0f}, reward {:.0f}", scope, name_of(choice.viewpoint.kind),
                    choice.viewpoint.value, choice.cost, choice.reward.value));
}

void GoalPlanner::drop(const std::string& reason) {
  if (!goals_.empty()) notes_.push_back({false, goals_[0].position, reason});
  goals_.clear();
}

void GoalPlanner::note_arrival(const VehicleState& state) {
  if (goals_.empty()) return;
  const Viewpoint goal = goals_[0];
  const double distance_m = (goal.position - state.position).norm();
  if (distance_m > kArrivalM) return;
  // In a narrow passage, it may be only the last step that shows what lies round a corner.
  const bool must_stop = goal.kind == Viewpoint::Kind::kFrontier && goals_.size() == 1;
  if (must_stop && distance_m > kArrivalShare * maps_.field().clearance(goal.position, kArrivalM / kArrivalShare))
    return;
  const bool passes_through = is_touring() && goals_.size() > 1;
  if (goal.heading && !passes_through && std::abs(wrap_angle(*goal.heading - state.heading())) > kArrivalHeading)
    return;
  cache_.block(goal.kind, goal.position, kArrivalM);
  notes_.push_back({false, goal.position, "reached"});
  goals_.erase(goals_.begin());
}

void GoalPlanner::give_up(const std::string& reason) {
  if (goals_.empty()) return;
  cache_.block(goals_[0].kind, goals_[0].position, kGiveUpRadiusM);
  drop(reason);
}

void GoalPlanner::follow(const AnchorMoves& moves) {
  cache_.follow(moves);
  tour_.follow(moves);
  for (Viewpoint& goal : goals_) {
    const Viewpoint* cached = cache_.find(goal.id);
    if (cached != nullptr) goal.anchor = cached->anchor;
    moves.apply(goal.position, goal.anchor);
  }
}

void GoalPlanner::set_team(const std::vector<TeammateReport>& reports, const Vec3& position) {
  std::vector<Vec3> own;
  for (const LtvMap::Frontier& frontier : frontiers()) own.push_back(frontier.position);
  team_.update(reports, maps_, own, position);
}

bool GoalPlanner::has_frontier_behind_fog(const Vec3& position, double budget) const {
  if (maps_.fog == nullptr || maps_.fog->patches().empty()) return false;
  const KeepOuts keep_outs = without_fog(maps_.keep_outs);
  const CostField through_fog(maps_.spheres, keep_outs, position);
  const CostField in_clear_air = maps_.costs_from(position);
  return std::ranges::any_of(frontiers(), [&](const LtvMap::Frontier& frontier) {
    const std::optional<double> cost = through_fog.cost_to(frontier.position);
    return cost && 2 * *cost < budget && team_.explored(frontier.position) == 0 &&
           (maps_.keep_outs.contains(frontier.position, KeepOut::Owner::kFog) ||
            !in_clear_air.cost_to(frontier.position));
  });
}

std::vector<LtvMap::Frontier> GoalPlanner::frontiers() const {
  std::vector<LtvMap::Frontier> found;
  for (const auto& [id, viewpoint] : cache_.all()) {
    if (viewpoint.kind == Viewpoint::Kind::kFrontier) found.push_back({viewpoint.position, viewpoint.value});
  }
  return found;
}

}  // namespace myotis
