#include "myotis/artifacts/hypothesis_filter.h"

#include <map>
#include <tuple>
#include <utility>

#include "myotis/artifacts/artifact_track.h"

namespace myotis {
namespace {

/// A lone detection this near a confirmed artifact is most likely a poor view of that.
constexpr double kStrayM = 3;

}  // namespace

/// Unconfirmed tracks expire, so there are only as many as artifacts found plus false boxes in one lifetime.
struct HypothesisFilter::Tracks {
  struct Entry {
    ArtifactTrack track;
    bool confirmed = false;
    bool changed = false;
    bool dismissed = false;
  };

  HypothesisFilterSettings settings;
  std::map<HypothesisId, Entry> entries;
  HypothesisId next_id = 1;

  bool has_expired(const Entry& entry, Time now) const {
    return !entry.confirmed && seconds(now - entry.track.hypothesis().last_seen) > settings.glimpse_lifetime_s;
  }

  /// The track for each detection, if any. The likeliest pairs go first, and no track gets two.
  std::vector<std::optional<HypothesisId>> associate(std::span<const LocatedDetection> detections) const {
    std::vector<std::tuple<double, HypothesisId, std::size_t>> pairs;
    for (const auto& [id, entry] : entries) {
      // Or a stray track would live on the outliers of a confirmed one, until it was confirmed too.
      const double handicap = entry.confirmed ? 0 : 4;
      for (std::size_t i = 0; i < detections.size(); ++i) {
        if (const auto cost = entry.track.association_cost(detections[i])) pairs.emplace_back(*cost + handicap, id, i);
      }
    }
    std::ranges::sort(pairs);
    std::vector<std::optional<HypothesisId>> matches(detections.size());
    for (const auto& [cost, id, i] : pairs) {
      if (!matches[i] && std::ranges::count(matches, id) == 0) matches[i] = id;
    }
    return matches;
  }

  /// Returns the id of the track that took the detection.
  HypothesisId add(Time time, const LocatedDetection& detection, std::optional<HypothesisId> match) {
    const ArtifactTrack fresh(match ? *match : next_id++, time, detection);
    const auto [place, is_new] = entries.try_emplace(fresh.hypothesis().id, Entry{fresh});
    if (!is_new) place->second.track.absorb(fresh);
    return place->first;
  }

  /// Merges an unconfirmed track with another of the same artifact, if there is one. Returns the one that is left.
  Entry& merge_duplicate(HypothesisId id) {
    Entry& entry = entries.at(id);
    if (entry.confirmed) return entry;
    const auto twin = std::ranges::find_if(entries, [&](const auto& other) {
      return other.first != id && entry.track.is_same_artifact(other.second.track);
    });
    if (twin == entries.end()) return entry;
    twin->second.track.absorb(entry.track);
    entries.erase(id);
    return twin->second;
  }

  void review(Entry& entry) {
    const auto rival = entry.track.split_off_rival(settings.detections_to_confirm, next_id);
    if (rival && !is_known_nearby(rival->hypothesis())) {
      confirm_if_due(entries.emplace(next_id++, Entry{*rival}).first->second);
    }
    confirm_if_due(entry);
  }

  bool is_known_nearby(const Hypothesis& hypothesis) const {
    return std::ranges::any_of(entries, [&](const auto& other) {
      const Hypothesis& known = other.second.track.hypothesis();
      return other.second.confirmed && known.kind() == hypothesis.kind() &&
             (known.position - hypothesis.position).norm() < kStrayM;
    });
  }

  void confirm_if_due(Entry& entry) const {
    entry.confirmed = entry.confirmed || entry.track.is_convincing(settings.detections_to_confirm);
    entry.changed = entry.confirmed;
  }

  bool is_stray(const Hypothesis& hypothesis) const {
    return hypothesis.detections == 1 && std::ranges::any_of(entries, [&](const auto& other) {
             return other.second.confirmed &&
                    (other.second.track.hypothesis().position - hypothesis.position).norm() < kStrayM;
           });
  }
};

HypothesisFilter::HypothesisFilter(const HypothesisFilterSettings& settings)
    : tracks_(std::make_unique<Tracks>(Tracks{.settings = settings})) {}

HypothesisFilter::~HypothesisFilter() = default;

void HypothesisFilter::update(Time time, std::span<const LocatedDetection> detections) {
  std::erase_if(tracks_->entries, [&](const auto& entry) { return tracks_->has_expired(entry.second, time); });

  const auto matches = tracks_->associate(detections);
  std::vector<HypothesisId> seen;
  seen.reserve(detections.size());
  for (std::size_t i = 0; i < detections.size(); ++i) seen.push_back(tracks_->add(time, detections[i], matches[i]));

  for (const HypothesisId id : seen) {
    for (const HypothesisId other : seen) {
      if (other != id) tracks_->entries.at(id).track.note_seen_with(other);
    }
  }
  for (const HypothesisId id : seen) tracks_->review(tracks_->merge_duplicate(id));
}

std::vector<Hypothesis> HypothesisFilter::take_changed() {
  std::vector<Hypothesis> changed;
  for (auto& [id, entry] : tracks_->entries) {
    if (std::exchange(entry.changed, false)) changed.push_back(entry.track.hypothesis());
  }
  return changed;
}

std::vector<Hypothesis> HypothesisFilter::confirmed() const {
  std::vector<Hypothesis> hypotheses;
  for (const auto& [id, entry] : tracks_->entries) {
    if (entry.confirmed) hypotheses.push_back(entry.track.hypothesis());
  }
  return hypotheses;
}

std::vector<Glimpse> HypothesisFilter::glimpses(Time now) const {
  std::vector<Glimpse> found;
  for (const auto& [id, entry] : tracks_->entries) {
    if (entry.confirmed || entry.dismissed || tracks_->has_expired(entry, now)) continue;
    if (tracks_->is_stray(entry.track.hypothesis())) continue;
    found.push_back({entry.track.hypothesis(), entry.track.plausibility()});
  }
  std::ranges::stable_sort(found, std::greater{}, &Glimpse::plausibility);
  return found;
}

void HypothesisFilter::dismiss(HypothesisId id) {
  if (const auto found = tracks_->entries.find(id); found != tracks_->entries.end()) found->second.dismissed = true;
}

}  // namespace myotis
