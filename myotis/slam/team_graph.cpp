#include "myotis/slam/team_graph.h"

#include <algorithm>

#include "myotis/slam/graph/relative_covariance.h"
#include "myotis/slam/graph/robust_solver.h"

namespace myotis {
namespace {

/// A closure that moves what lies in sight by less can wait for the next regular solve.
constexpr double kSurpriseM = 0.2;
constexpr double kSurpriseSightM = 30;

GravityTie gravity_tie(const PlumbLine& line, std::size_t node, std::size_t bias) {
  // Of a vibrating accelerometer; of the odometry's velocity; and of all that does not average out.
  constexpr double kNoiseMps2Rthz = 0.03;
  constexpr double kSpeedSigmaMps = 0.03;
  constexpr double kLeastSigma = radians(0.05);
  const double weight_mps = kGravityMps2 * line.span_s;
  const double sigma =
      std::hypot(kNoiseMps2Rthz * std::sqrt(line.span_s) / weight_mps, kSpeedSigmaMps / weight_mps, kLeastSigma);
  GravityTie tie{node, line.up_mps / weight_mps, sigma, bias};
  const Vec2 turned = line.turned_s / line.span_s;
  tie.bias_slope << turned.x(), -turned.y(), turned.y(), turned.x(), 0, 0;
  return tie;
}

}  // namespace

void TeamGraph::add(const SubmapId& id, const SubmapSummary& summary) {
  if (id.index != (tracks_.contains(id.track) ? tracks_[id.track].entries.size() : 0)) return;
  Track& track = tracks_[id.track];
  const std::size_t node = id.track == kSiteTrack ? 0 : graph_.nodes.size();
  if (node > 0 && track.entries.empty()) {
    graph_.nodes.push_back(make_pose(summary.anchor, summary.R_world_map));
    track.bias = graph_.biases.size();
    graph_.biases.emplace_back(Vec2::Zero());
    has_floating_tracks_ |= !summary.start;
    if (summary.start) {
      track.start_edge = graph_.edges.size();
      add_edge({0, node, graph_.nodes.back(), inverse_of(summary.start->covariance())});
    }
  } else if (node > 0) {
    const Entry& before = entries_[track.entries.back()];
    const Pose T_before_next(Eigen::Translation3d(summary.anchor - before.summary.anchor));
    graph_.nodes.push_back(pose_of(before) * T_before_next);
    add_edge({before.node, node, T_before_next, inverse_of(before.summary.drift.covariance())});
  }
  if (track.start_edge) graph_.edges[*track.start_edge].T_from_to.linear() = summary.R_world_map.toRotationMatrix();
  if (node > 0 && summary.plumb_line.span_s > 0)
    graph_.gravity.push_back(gravity_tie(summary.plumb_line, node, track.bias));
  track.entries.push_back(entries_.size());
  entries_.push_back({id, summary, node});
  has_news_ = true;
  join_waiting_closures();
}

void TeamGraph::add(const Closure& closure) {
  waiting_.push_back(closure);
  join_waiting_closures();
}

void TeamGraph::set_ties(std::vector<MarkerTie> ties) {
  markers_ = std::move(ties);
  has_news_ = has_surprise_ = true;
}

void TeamGraph::add_edge(const PoseEdge& edge) {
  graph_.edges.push_back(edge);
  kept_.push_back(true);
}

void TeamGraph::join_waiting_closures() {
  std::erase_if(waiting_, [&](const Closure& closure) {
    const Entry* finder = find(closure.finder);
    const Entry* found = find(closure.found);
    if (finder == nullptr || found == nullptr) return false;
    join(closure, *finder, *found);
    return true;
  });
}

void TeamGraph::join(const Closure& closure, const Entry& finder, const Entry& found) {
  const PoseMatrix to_pivot =
      correction_transport(Mat3::Identity(), closure.T_finder_found.translation(), closure.pivot);
  const PoseEdge edge{finder.node, found.node, closure.T_finder_found,
                      to_pivot.transpose() * inverse_of(closure.doubt.covariance()) * to_pivot, true};
  has_news_ = true;
  has_surprise_ |= displacement_m(to_pivot * error_of(edge, graph_.nodes), kSurpriseSightM) > kSurpriseM;
  if (has_floating_tracks_) carry_over(edge);
  closures_[graph_.edges.size()] = closure;
  add_edge(edge);
}

void TeamGraph::carry_over(const PoseEdge& edge) {
  const auto with_from = covariances_to(edge.from, graph_, kept_);
  if (with_from[edge.to]) return;
  const bool from_is_held = with_from.front().has_value();
  const auto carried = from_is_held ? covariances_to(edge.to, graph_, kept_) : with_from;
  const Pose carries_to = graph_.nodes[edge.from] * edge.T_from_to * graph_.nodes[edge.to].inverse();
  const Pose motion = from_is_held ? carries_to : carries_to.inverse();
  for (std::size_t node = 0; node < carried.size(); ++node) {
    if (carried[node]) graph_.nodes[node] = motion * graph_.nodes[node];
  }
}

void TeamGraph::renew_markers() {
  graph_.points.clear();
  for (const MarkerTie& tie : markers_) {
    const Entry* entry = find(tie.submap);
    if (entry != nullptr) graph_.points.push_back({entry->node, tie.in_submap, tie.in_world, tie.sigma_m});
  }
}

void TeamGraph::solve() {
  renew_markers();
  kept_ = refine_pose_graph(graph_, kept_);
  has_news_ = has_surprise_ = false;
}

const TeamGraph::Entry* TeamGraph::find(const SubmapId& id) const {
  const auto track = tracks_.find(id.track);
  if (track == tracks_.end() || id.index >= track->second.entries.size()) return nullptr;
  return &entries_[track->second.entries[id.index]];
}

std::vector<const TeamGraph::Entry*> TeamGraph::track(const TrackId& id) const {
  std::vector<const Entry*> all;
  for (SubmapId next{id}; find(next) != nullptr; ++next.index) all.push_back(find(next));
  return all;
}

std::optional<TrackId> TeamGraph::latest_track_of(NodeId owner, Time by) const {
  std::optional<TrackId> latest;
  for (const auto& [id, track] : tracks_) {
    if (id.owner == owner && id.start_s <= seconds(by)) latest = id;
  }
  return latest;
}

std::vector<std::optional<PoseMatrix>> TeamGraph::covariances_from(const Entry& entry) const {
  return covariances_to(entry.node, graph_, kept_);
}

bool TeamGraph::is_tied_to_world(const TrackId& id) const {
  const Entry* first = find({id});
  return first != nullptr && covariances_from(*first).front().has_value();
}

std::vector<std::pair<Closure, bool>> TeamGraph::closures() const {
  std::vector<std::pair<Closure, bool>> all;
  all.reserve(closures_.size());
  for (const auto& [edge, closure] : closures_) all.emplace_back(closure, kept_[edge]);
  return all;
}

PoseGraph TeamGraph::kept_graph() const {
  PoseGraph kept = graph_;
  kept.edges.clear();
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    if (kept_[i]) kept.edges.push_back(graph_.edges[i]);
  }
  return kept;
}

}  // namespace myotis
