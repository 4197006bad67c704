#include "myotis/slam/own_track.h"

#include <algorithm>

namespace myotis {

bool OwnTrack::add(const Keyframe& keyframe) {
  if (anchors_.empty()) id_.start_s = static_cast<std::uint32_t>(std::max(seconds(keyframe.time), 0.0));
  hand_over(builder_.add(keyframe));
  if (!builder_.has_just_begun()) return false;
  anchors_.push_back(
      {keyframe.time, Pose(Eigen::Translation3d(keyframe.T_map_lidar.translation())), keyframe.T_odom_map});
  return true;
}

void OwnTrack::finish() { hand_over(builder_.close()); }

void OwnTrack::hand_over(std::optional<Submap> submap) {
  // Of the odometry's own idea of level, which holds until the body has turned enough to show the plumb lines' bias.
  constexpr double kStartTiltSigma = radians(0.3);
  if (!submap) return;
  const SubmapId id{id_, static_cast<std::uint32_t>(anchors_.size() - 1)};
  SubmapSummary& summary = submap->summary;
  summary.drift = PoseDoubt::of(square(settings_.drift_factor) * summary.drift.covariance());
  if (id.index == 0 && known_start_) {
    summary.start = {radians(settings_.start_heading_sigma_deg), kStartTiltSigma, settings_.start_sigma_m};
  }
  slam_.add_own(id, std::move(*submap));
}

std::vector<Pose> OwnTrack::maps_in_world() const {
  const std::vector<const TeamGraph::Entry*> solved = slam_.graph().track(id_);
  std::vector<Pose> maps;
  for (const OwnAnchor& anchor : anchors_) {
    if (maps.size() < solved.size()) {
      maps.push_back(slam_.graph().pose_of(*solved[maps.size()]) * anchor.T_map_anchor.inverse());
    } else {
      maps.push_back(maps.empty() ? anchor.T_odom_map : Pose(maps.back()));
    }
  }
  return maps;
}

Anchors OwnTrack::anchors() const {
  Anchors anchors;
  for (const Pose& T_world_map : maps_in_world()) {
    const OwnAnchor& own = anchors_[anchors.size()];
    anchors.push_back({own.time, own.T_odom_map * own.T_map_anchor, T_world_map * own.T_map_anchor});
  }
  return anchors;
}

std::vector<TimedPose> OwnTrack::corrected_path() const {
  const std::vector<Pose> maps = maps_in_world();
  std::vector<TimedPose> path = path_in_map_;
  if (maps.empty()) return path;
  std::size_t at = 0;
  for (auto& [time, pose] : path) {
    while (at + 1 < anchors_.size() && anchors_[at + 1].time <= time) ++at;
    const std::size_t next = std::min(at + 1, anchors_.size() - 1);
    const double share =
        next == at ? 0 : seconds(time - anchors_[at].time) / seconds(anchors_[next].time - anchors_[at].time);
    pose = interpolate(maps[at] * pose, maps[next] * pose, std::max(share, 0.0));
  }
  return path;
}

SlamRecord::Closure OwnTrack::record_of(const Closure& closure, bool kept) const {
  const TeamGraph& graph = slam_.graph();
  const TeamGraph::Entry& found = *graph.find(closure.found);
  const OwnAnchor& own = anchors_[closure.finder.index];
  const auto& [time, T_map_body] =
      *std::min(std::ranges::lower_bound(path_in_map_, own.time, {}, &TimedPose::time), std::prev(path_in_map_.end()));
  return {time,
          closure.found.track.owner,
          found.summary.time,
          T_map_body.inverse() * own.T_map_anchor * closure.T_finder_found.translation(),
          graph.pose_of(*graph.find(closure.finder)).translation(),
          graph.pose_of(found).translation(),
          kept};
}

SlamRecord OwnTrack::record() const {
  SlamRecord record{corrected_path(), {}, anchors_.size(), slam_.bytes_published()};
  if (path_in_map_.empty()) return record;
  for (const auto& [closure, kept] : slam_.graph().closures()) {
    const bool is_own = closure.finder.track == id_ && closure.finder.index < anchors_.size();
    if (is_own) record.closures.push_back(record_of(closure, kept));
  }
  return record;
}

}  // namespace myotis
