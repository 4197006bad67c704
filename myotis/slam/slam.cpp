#include "myotis/slam/slam.h"

#include <algorithm>
#include <utility>

namespace myotis {
namespace {

constexpr Duration kSolvePeriod = std::chrono::seconds(15);
constexpr Duration kSolvePeriodOnSurprise = std::chrono::seconds(1);

}  // namespace

void Slam::add_own(const SubmapId& id, Submap submap) {
  const bool is_new = graph_.find(id) == nullptr;
  graph_.add(id, submap.summary);
  if (is_new) news_.submaps.emplace_back(id, submap.summary);
  requests_allowed_ += id.track == kSiteTrack ? 1 : settings_.submap_length_m / settings_.request_spacing_m;
  if (!settings_.close_loops) return;
  own_unasked_.insert(id);
  closer_.add_own(id, std::move(submap.surfels));
}

void Slam::set_ties(std::vector<MarkerTie> ties) {
  news_.ties = ties;
  graph_.set_ties(std::move(ties));
}

void Slam::receive(const Document& document) {
  if (document.topic == Topic::kPoseGraph) {
    if (document.owner == self_) news_published_ = std::max(news_published_, document.index + 1);
    if (const std::optional<GraphNews> news = from_wire<GraphNews>(document.bytes)) take_in(*news);
  } else if (document.topic == Topic::kSubmapGeometry) {
    std::optional<SubmapGeometry> geometry = from_wire<SubmapGeometry>(document.bytes);
    if (geometry) closer_.add_teammate_geometry(geometry->id, std::move(geometry->surfels));
  }
}

void Slam::take_in(const GraphNews& news) {
  for (const auto& [id, summary] : news.submaps) {
    graph_.add(id, summary);
    closer_.on_teammate_summary(id);
  }
  for (const Closure& closure : news.closures) graph_.add(closure);
  for (const SubmapId& id : news.wanted) {
    if (own_unasked_.erase(id) > 0) geometry_due_.push_back(id);
  }
  if (news.ties) graph_.set_ties(*news.ties);
}

void Slam::look_for_closure() {
  const LoopCloser::Findings findings = closer_.step(requests_allowed_ >= 1);
  for (const Closure& closure : findings.closures) {
    graph_.add(closure);
    news_.closures.push_back(closure);
  }
  if (findings.wanted) {
    --requests_allowed_;
    news_.wanted.push_back(*findings.wanted);
  }
}

bool Slam::step(Time now) {
  // The search trusts the poses, so it waits while a closure has yet to move them.
  if (!graph_.has_surprise()) look_for_closure();
  const Duration period = graph_.has_surprise() ? kSolvePeriodOnSurprise : kSolvePeriod;
  // Each of several recordings has a clock of its own.
  if (!graph_.has_news() || (now >= solved_at_ && now < solved_at_ + period)) return false;
  graph_.solve();
  solved_at_ = now;
  return true;
}

void Slam::catch_up() {
  while (!closer_.is_idle()) {
    if (graph_.has_surprise()) graph_.solve();
    look_for_closure();
  }
  if (graph_.has_news()) graph_.solve();
}

std::vector<Document> Slam::take_documents() {
  std::vector<Document> documents;
  if (!news_.empty()) {
    documents.push_back({Topic::kPoseGraph, self_, news_published_++, 0, to_wire(std::exchange(news_, {}))});
  }
  for (const SubmapId& id : std::exchange(geometry_due_, {})) {
    documents.push_back(
        {Topic::kSubmapGeometry, self_, id.index, 0, to_wire(SubmapGeometry::sample_of(id, *closer_.geometry_of(id)))});
  }
  for (const Document& document : documents) bytes_published_ += document.bytes.size();
  return documents;
}

}  // namespace myotis
