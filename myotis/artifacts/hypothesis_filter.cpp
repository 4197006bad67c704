#include "myotis/artifacts/hypothesis_filter.h"

#include <map>
#include <tuple>
#include <utility>

#include "myotis/artifacts/artifact_track.h"
#include "myotis/artifacts/box_rate.h"

namespace myotis {
namespace {

/// A lone detection this near a confirmed artifact is most likely a poor view of that.
constexpr double kStrayM = 3;
/// So is a glimpse of its class that has fallen silent this near.
constexpr double kTwinM = 1.5;
/// A detector makes out what is this long in the image, and easily what is as long as the second.
constexpr double kVisiblePx = 12;
constexpr double kPlainPx = 14;
constexpr double kCloseViewM = 6;
/// What gave a box so lately is still in view, whatever the map says.
constexpr Duration kStillInView = std::chrono::seconds(1);
/// After so long without a box, no second look is coming.
constexpr Duration kAwaitSecondLook = std::chrono::seconds(8);

enum class Trial { kNone, kFar, kClose };

/// Whether an image ought to have boxed a hypothesis. It must not depend on whether it did.
Trial trial_of(const Hypothesis& hypothesis, Time time, const CameraView& view) {
  // The map has the thing itself as an obstacle, and its place is a little off.
  constexpr double kOwnSpaceM = 0.4;
  const Pose T_world_camera = view.T_world_body * view.camera.T_body_camera;
  const Vec3 seen = T_world_camera.inverse() * hypothesis.position;
  const Vec3 size_m = size_of(hypothesis.kind());
  // A detector may miss what the image's edge cuts off.
  const Vec2 outermost = seen.head<2>().cwiseAbs() + Vec2::Constant(size_m.norm() / 2);
  if (!view.camera.project({outermost.x(), outermost.y(), seen.z()})) return Trial::kNone;

  const Vec3 to_eye = T_world_camera.translation() - hypothesis.position;
  const double steepness = std::abs(to_eye.normalized().z());
  const double least_length_m = std::max({size_m.head<2>().minCoeff(), steepness * size_m.head<2>().maxCoeff(),
                                          std::sqrt(1 - square(steepness)) * size_m.z()});
  const double length_px = least_length_m * view.camera.focal_px / seen.z();
  const Vec3 face =
      hypothesis.position + std::min(kOwnSpaceM + size_m.maxCoeff() / 2, to_eye.norm()) * to_eye.normalized();
  if (length_px >= kVisiblePx && view.in_sight(T_world_camera.translation(), face)) {
    return length_px >= kPlainPx && seen.norm() < kCloseViewM ? Trial::kClose : Trial::kFar;
  }
  return time - hypothesis.last_seen <= kStillInView ? Trial::kFar : Trial::kNone;
}

}  // namespace

/// Unconfirmed tracks expire, so there are only as many as artifacts found plus false boxes in one lifetime.
struct HypothesisFilter::Tracks {
  struct Entry {
    ArtifactTrack track;
    bool confirmed = false;
    bool changed = false;
    BoxRate box_rate;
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

  /// Call before the image's detections are added.
  void try_glimpses(Time time, const std::vector<std::optional<HypothesisId>>& matches, const CameraView* view) {
    for (auto& [id, entry] : entries) {
      if (entry.confirmed) continue;
      const bool boxed = std::ranges::count(matches, id) > 0;
      const Trial blind = boxed ? Trial::kFar : Trial::kNone;
      const Trial trial = view != nullptr ? trial_of(entry.track.hypothesis(), time, *view) : blind;
      if (trial != Trial::kNone) entry.box_rate.add(boxed, trial == Trial::kClose, settings);
    }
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
    twin->second.box_rate.merge(entry.box_rate);
    entries.erase(id);
    return twin->second;
  }

  void review(Entry& entry) {
    const auto rival = entry.track.split_off_rival(settings.detections_to_confirm, next_id);
    if (rival && !is_known_within(kStrayM, rival->hypothesis())) {
      // Its boxes were never tried, but came as often as those of the track that it leaves.
      confirm_if_due(entries.emplace(next_id++, Entry{.track = *rival, .box_rate = entry.box_rate}).first->second);
    }
    confirm_if_due(entry);
  }

  bool is_known_within(double distance_m, const Hypothesis& hypothesis) const {
    return std::ranges::any_of(entries, [&](const auto& other) {
      const Hypothesis& known = other.second.track.hypothesis();
      return other.second.confirmed && known.kind() == hypothesis.kind() &&
             (known.position - hypothesis.position).norm() < distance_m;
    });
  }

  void confirm_if_due(Entry& entry) const {
    entry.confirmed = entry.confirmed || (entry.track.is_convincing(settings.detections_to_confirm) &&
                                          entry.box_rate.is_artifact(settings));
    entry.changed = entry.confirmed;
  }

  /// An artifact lost costs more than a report wasted, so what no close view has cast doubt on is confirmed in the end.
  void confirm_undecided(Time now) {
    for (auto& [id, entry] : entries) {
      if (entry.confirmed || entry.box_rate.is_doubtful() ||
          now - entry.track.hypothesis().last_seen < kAwaitSecondLook)
        continue;
      entry.changed = entry.confirmed = entry.track.is_convincing(settings.detections_to_confirm) &&
                                        !is_known_within(kTwinM, entry.track.hypothesis());
    }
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

void HypothesisFilter::update(Time time, std::span<const LocatedDetection> detections, const CameraView* view) {
  tracks_->confirm_undecided(time);
  std::erase_if(tracks_->entries, [&](const auto& entry) { return tracks_->has_expired(entry.second, time); });

  const auto matches = tracks_->associate(detections);
  tracks_->try_glimpses(time, matches, view);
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

void HypothesisFilter::follow(const AnchorMoves& moves) {
  for (auto& [id, entry] : tracks_->entries) entry.track.follow(moves);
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
    if (entry.confirmed || tracks_->has_expired(entry, now)) continue;
    if (entry.box_rate.is_look_alike() || tracks_->is_stray(entry.track.hypothesis())) continue;
    found.push_back({entry.track.hypothesis(), entry.track.plausibility()});
  }
  std::ranges::stable_sort(found, std::greater{}, &Glimpse::plausibility);
  return found;
}

}  // namespace myotis
