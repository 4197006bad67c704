#include "myotis/slam/loop_closer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace myotis {
namespace {

/// Submaps whose centres lie further apart share too little.
constexpr double kOverlapM = 14;
/// Teammates that have never been aligned make do with less.
constexpr double kFirstOverlapM = 30;
constexpr double kUnalignedSigma = radians(0.7);
constexpr double kSigmasOfDrift = 3;
/// Nearer ones on one track are held together by the odometry.
constexpr std::uint32_t kLeastSubmapsBetween = 3;
/// For one submap of its own.
constexpr std::size_t kMostTriesATrack = 3;
/// In the ranking, this difference of descriptors counts as much as lying the whole search radius away.
constexpr double kTellingDifference = 0.15;

/// A teammate's track that is known better than this is not worth the radio.
constexpr double kWellTiedM = 0.12;
constexpr double kWellTiedTurn = radians(0.12);
/// An answer may be on its way for any submap within this many of one that was asked for.
constexpr std::uint32_t kAskedWithin = 3;

bool is_earlier(const TeamGraph::Entry& other, const TeamGraph::Entry& own) {
  if (other.id.track == kSiteTrack) return false;
  if (own.id.track == kSiteTrack) return true;
  if (other.id.track == own.id.track) return other.id.index + kLeastSubmapsBetween <= own.id.index;
  return std::pair(other.summary.time, other.id) < std::pair(own.summary.time, own.id);
}

Vec3 centre_in_world(const TeamGraph::Entry& entry, const TeamGraph& graph) {
  return graph.pose_of(entry) * entry.summary.centre;
}

}  // namespace

struct LoopCloser::Partner {
  const TeamGraph::Entry* entry = nullptr;
  ExpectedPose expected;
  double sigma_m = 0;
  double heading_sigma = 0;
  /// The lowest is the likeliest.
  double rank = 0;
};

void LoopCloser::add_own(const SubmapId& id, Surfels surfels) {
  geometry_[id] = std::move(surfels);
  searches_[id] = {};
  queue_.push_back(id);
}

void LoopCloser::on_teammate_summary(const SubmapId& id) { look_again_near(id); }

void LoopCloser::add_teammate_geometry(const SubmapId& id, Surfels surfels) {
  if (!geometry_.contains(id)) geometry_[id] = std::move(surfels);
  asked_for_.erase(id);
  look_again_near(id);
}

const Surfels* LoopCloser::geometry_of(const SubmapId& id) const {
  const auto found = geometry_.find(id);
  return found == geometry_.end() ? nullptr : &found->second;
}

void LoopCloser::look_again_near(const SubmapId& id) {
  const TeamGraph::Entry* other = graph_.find(id);
  if (other == nullptr) return;
  for (const auto& [own_id, search] : searches_) {
    const TeamGraph::Entry& own = *graph_.find(own_id);
    if (search.matched.contains(id.track) || !is_earlier(*other, own)) continue;
    const bool near = (centre_in_world(own, graph_) - centre_in_world(*other, graph_)).norm() < kFirstOverlapM;
    if (near && std::ranges::find(queue_, own_id) == queue_.end()) queue_.push_back(own_id);
  }
}

std::vector<LoopCloser::Partner> LoopCloser::partners_of(const TeamGraph::Entry& own) const {
  const Search& search = searches_.at(own.id);
  const std::vector<std::optional<PoseMatrix>> covariances = graph_.covariances_from(own);
  const Pose T_own_world = graph_.pose_of(own).inverse();
  const PoseMatrix turn = correction_transport(T_own_world.linear(), Vec3::Zero(), Vec3::Zero());
  std::vector<Partner> partners;
  for (const TeamGraph::Entry& other : graph_.entries()) {
    const TrackId& track = other.id.track;
    // Recordings that are merged may each have a clock of their own.
    const bool both_own = track != own.id.track && track != kSiteTrack && searches_.contains(other.id);
    if (!(both_own ? other.node < own.node : is_earlier(other, own)) || search.matched.contains(track)) continue;
    const auto tries = std::ranges::count(search.tried, track, &SubmapId::track);
    if (search.tried.contains(other.id) || std::cmp_greater_equal(tries, kMostTriesATrack)) continue;

    Partner partner{&other, {T_own_world * graph_.pose_of(other)}};
    partner.rank = place_difference(own.summary.descriptor, other.summary.descriptor) / kTellingDifference;
    if (const std::optional<PoseMatrix>& covariance = covariances[other.node]) {
      partner.expected.covariance = turn * *covariance * turn.transpose();
      partner.sigma_m = partner.expected.sigma_at(own.summary.centre);
      partner.heading_sigma = std::sqrt((*covariance)(2, 2));
      const double radius_m =
          (partner.heading_sigma > kUnalignedSigma ? kFirstOverlapM : kOverlapM) + kSigmasOfDrift * partner.sigma_m;
      const double apart_m = (partner.expected.T_finder_found * other.summary.centre - own.summary.centre).norm();
      if (apart_m > radius_m) continue;
      partner.rank += apart_m / radius_m;
    }
    partners.push_back(std::move(partner));
  }
  std::ranges::stable_sort(partners, {}, &Partner::rank);
  return partners;
}

bool LoopCloser::is_worth_asking_for(const Partner& partner) const {
  if (partner.expected.covariance && partner.sigma_m < kWellTiedM && partner.heading_sigma < kWellTiedTurn)
    return false;
  const SubmapId& id = partner.entry->id;
  const auto asked = asked_for_.lower_bound({id.track, id.index - std::min(id.index, kAskedWithin)});
  return asked == asked_for_.end() || *asked > SubmapId{id.track, id.index + kAskedWithin};
}

LoopCloser::Findings LoopCloser::step(bool may_ask) {
  if (queue_.empty()) return {};
  const TeamGraph::Entry& own = *graph_.find(queue_.front());
  const std::vector<Partner> partners = partners_of(own);
  const auto at_hand =
      std::ranges::find_if(partners, [&](const Partner& one) { return geometry_.contains(one.entry->id); });
  if (at_hand == partners.end()) {
    queue_.pop_front();
    const auto wanted = std::ranges::find_if(partners, [&](const Partner& one) { return is_worth_asking_for(one); });
    if (!may_ask || wanted == partners.end()) return {};
    asked_for_.insert(wanted->entry->id);
    return {.wanted = wanted->entry->id};
  }

  const TeamGraph::Entry& other = *at_hand->entry;
  Search& search = searches_[own.id];
  search.tried.insert(other.id);
  const std::optional<Candidate> candidate = verify_closure(
      {own.id, own.summary, geometry_[own.id]}, {other.id, other.summary, geometry_[other.id]}, at_hand->expected);
  if (!candidate) return {};
  Findings findings{jury_.hear(*candidate, graph_)};
  if (!findings.closures.empty()) search.matched.insert(other.id.track);
  return findings;
}

}  // namespace myotis
