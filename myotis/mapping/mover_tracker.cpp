#include "myotis/mapping/mover_tracker.h"

#include <algorithm>

namespace myotis {
namespace {

/// A smaller cluster is a single stray return.
constexpr double kLeastClusterM = 0.05;
/// A velocity is fitted to this many sightings, this spread in time, and must explain this share of their scatter.
constexpr int kLeastSightings = 3;
constexpr double kLeastTimeSpreadS2 = 0.1;
constexpr double kSteadyShare = 0.6;
constexpr double kClusterGapM = 0.6;
constexpr double kTrackGapM = 0.8;
constexpr std::size_t kMaxTracks = 40;
constexpr Duration kMotionWindow = std::chrono::milliseconds(2000);
constexpr Duration kTrackLifetime = std::chrono::seconds(3);
/// A mover is a body: at least this large in two directions. A rod that is revealed along its length is not.
constexpr double kLeastBodyM = 0.2;
constexpr double kLeastMoverSpeedMps = 0.15;

std::vector<Box> clusters_of(std::span<const Vec3f> points) {
  std::vector<Box> clusters;
  for (const Vec3f& point : points) {
    const Vec3 at = point.cast<double>();
    const auto near =
        std::ranges::find_if(clusters, [&](const Box& box) { return box.exteriorDistance(at) < kClusterGapM; });
    if (near != clusters.end()) {
      near->extend(at);
    } else if (clusters.size() < kMaxTracks) {
      clusters.emplace_back(at);
    }
  }
  // A lone return is noise.
  std::erase_if(clusters, [](const Box& box) { return box.sizes().maxCoeff() < kLeastClusterM; });
  return clusters;
}

bool is_body(const Box& box) { return (box.sizes().array() >= kLeastBodyM).count() >= 2; }

}  // namespace

Box MoverTracker::Track::extent_at(Time time) const {
  Box extent;
  for (const Sighted& sighted : sightings)
    extent.extend(sighted.extent.translated(velocity * seconds(time - sighted.time)));
  return extent;
}

void MoverTracker::Track::estimate_velocity() {
  // A straight line fitted to the centres, which must explain most of their spread.
  double count = 0;
  double time_sum = 0;
  double time_squares = 0;
  double position_squares = 0;
  Vec3 position_sum = Vec3::Zero();
  Vec3 products = Vec3::Zero();
  for (const Sighted& sighted : sightings) {
    if (!is_body(sighted.extent)) continue;
    const double time_s = seconds(sighted.time - sightings.front().time);
    Vec3 position = sighted.extent.center() - sightings.front().extent.center();
    // Which heights of a body the rings strike changes from scan to scan.
    position.z() = 0;
    ++count;
    time_sum += time_s;
    time_squares += square(time_s);
    position_sum += position;
    position_squares += position.squaredNorm();
    products += time_s * position;
  }
  if (count < kLeastSightings) return;
  const double time_spread = time_squares - square(time_sum) / count;
  if (time_spread < kLeastTimeSpreadS2) return;
  const Vec3 fitted = (products - time_sum * position_sum / count) / time_spread;
  const double position_spread = position_squares - position_sum.squaredNorm() / count;
  if (fitted.norm() > kLeastMoverSpeedMps && fitted.squaredNorm() * time_spread > kSteadyShare * position_spread)
    velocity = fitted;
}

void MoverTracker::update(Time time, std::span<const Vec3f> intruders) {
  std::erase_if(tracks_, [&](const Track& track) { return time - track.sightings.back().time > kTrackLifetime; });
  for (const Box& cluster : clusters_of(intruders)) {
    const auto near = std::ranges::find_if(
        tracks_, [&](const Track& track) { return track.extent_at(time).exteriorDistance(cluster) < kTrackGapM; });
    if (near == tracks_.end()) {
      if (tracks_.size() < kMaxTracks) tracks_.push_back({{{time, cluster}}});
    } else if (near->sightings.back().time == time) {
      near->sightings.back().extent.extend(cluster);
    } else {
      near->sightings.push_back({time, cluster});
    }
  }
  for (Track& track : tracks_) {
    if (track.sightings.back().time != time) continue;
    while (time - track.sightings.front().time > kMotionWindow) track.sightings.pop_front();
    track.estimate_velocity();
  }
}

std::vector<Mover> MoverTracker::movers(Time now) const {
  std::vector<Mover> moving;
  for (const Track& track : tracks_) {
    const Box extent = track.extent_at(now);
    const bool may_be_moving = track.sightings.size() > 1 && is_body(extent);
    if (track.velocity.isZero() && !may_be_moving) continue;
    moving.push_back({extent, track.velocity, seconds(now - track.sightings.back().time)});
  }
  return moving;
}

std::vector<Box> MoverTracker::surprises() const {
  std::vector<Box> places;
  places.reserve(tracks_.size());
  for (const Track& track : tracks_) places.push_back(track.extent_at(track.sightings.back().time));
  return places;
}

}  // namespace myotis
