#include "myotis/base/base_slam.h"

#include <algorithm>

#include "myotis/slam/site_submaps.h"

namespace myotis {
namespace {

/// A find of a marker's class this near to it is taken for it.
constexpr double kMarkerWithinM = 10;
/// The detector places the side of a thing that it sees, and not its middle.
constexpr double kMarkerSigmaM = 0.3;
constexpr double kSameTieM = 0.1;

bool is_same_tie(const MarkerTie& a, const MarkerTie& b) {
  return a.submap == b.submap && a.in_world == b.in_world && (a.in_submap - b.in_submap).norm() < kSameTieM;
}

}  // namespace

BaseSlam::BaseSlam(const SiteTies& site) : markers_(site.markers) {
  if (!site.scan) return;
  SubmapId id{kSiteTrack};
  for (Submap& piece : site_submaps(*site.scan)) {
    slam_.add_own(id, std::move(piece));
    ++id.index;
  }
}

bool BaseSlam::step(Time now, NetworkNode& network) {
  if (!pace_.due(now)) return false;
  for (const Document& document : network.take_documents()) slam_.receive(document);
  tie_markers(network.team_hypotheses());
  const bool solved = slam_.step(now);
  for (Document& document : slam_.take_documents()) {
    network.publish(document.topic, document.index, std::move(document.bytes));
  }
  if (solved) note_solution();
  return solved;
}

void BaseSlam::restore(NetworkNode& network) {
  for (const SharedDocument& document : network.documents(Topic::kPoseGraph)) {
    if (document->owner == kBaseId) slam_.receive(*document);
  }
  for (const Document& document : network.take_documents()) slam_.receive(document);
  slam_.solve();
  note_solution();
}

void BaseSlam::note_solution() {
  const TeamGraph& graph = slam_.graph();
  anchors_.clear();
  for (const TeamGraph::Entry& entry : graph.entries()) {
    const TrackId& track = entry.id.track;
    if (track == kSiteTrack || track != graph.latest_track_of(track.owner)) continue;
    // The base does not know the UAV's `odom`.
    anchors_[track.owner].push_back({entry.summary.time, graph.pose_of(entry), graph.pose_of(entry)});
  }
}

const Anchors& BaseSlam::anchors_of(NodeId uav) const {
  static const Anchors kNone;
  const auto known = anchors_.find(uav);
  return known == anchors_.end() ? kNone : known->second;
}

const TeamGraph::Entry* BaseSlam::anchor_of(const SharedHypothesis& shared) const {
  const Hypothesis& hypothesis = shared.hypothesis;
  const std::optional<TrackId> track = slam_.graph().latest_track_of(shared.uav, hypothesis.last_seen);
  if (!track || !hypothesis.position_in_anchor) return nullptr;
  return slam_.graph().find({*track, static_cast<std::uint32_t>(hypothesis.anchor)});
}

std::vector<SharedHypothesis> BaseSlam::corrected(std::vector<SharedHypothesis> hypotheses) const {
  for (SharedHypothesis& shared : hypotheses) {
    const TeamGraph::Entry* anchor = anchor_of(shared);
    if (anchor == nullptr) continue;
    Hypothesis& hypothesis = shared.hypothesis;
    const Vec3 shift = slam_.graph().pose_of(*anchor) * *hypothesis.position_in_anchor - hypothesis.position;
    hypothesis.position += shift;
    hypothesis.seen_from += shift;
  }
  return hypotheses;
}

void BaseSlam::tie_markers(const std::vector<SharedHypothesis>& hypotheses) {
  if (markers_.empty()) return;
  std::vector<MarkerTie> ties;
  for (const SiteTies::Marker& marker : markers_) {
    // Of each UAV's finds, the nearest.
    std::map<NodeId, std::pair<double, MarkerTie>> nearest;
    for (const SharedHypothesis& shared : hypotheses) {
      const TeamGraph::Entry* anchor = anchor_of(shared);
      if (anchor == nullptr || shared.hypothesis.kind() != marker.kind) continue;
      const Vec3& in_anchor = *shared.hypothesis.position_in_anchor;
      const double apart_m = (slam_.graph().pose_of(*anchor) * in_anchor - marker.position).norm();
      if (apart_m > (nearest.contains(shared.uav) ? nearest[shared.uav].first : kMarkerWithinM)) continue;
      nearest[shared.uav] = {apart_m, {anchor->id, in_anchor, marker.position, kMarkerSigmaM}};
    }
    for (const auto& [uav, found] : nearest) ties.push_back(found.second);
  }
  if (std::ranges::equal(ties, ties_, is_same_tie)) return;
  ties_ = ties;
  slam_.set_ties(std::move(ties));
}

}  // namespace myotis
