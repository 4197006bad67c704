#include "myotis/briefing/knowledge.h"

#include <fmt/format.h>

#include "myotis/base/base_station.h"
#include "myotis/base/photo_requests.h"
#include "myotis/base/wall_news.h"
#include "myotis/store/station_config.h"

namespace myotis {
namespace {

constexpr double kOpenEndsApartM = 6;

std::vector<Find> finds_of(const BaseStation& base, const StationConfig& config) {
  const std::vector<RequestedPhoto> photos = requested_photos(base.network());
  std::vector<Find> finds;
  for (const QueuedArtifact& artifact : base.artifacts()) {
    if (artifact.verdict == Verdict::kReject) continue;
    std::vector<std::string> names;
    names.reserve(artifact.seen_by.size());
    for (const NodeId uav : artifact.seen_by) names.push_back(config.name_of_uav(uav));
    Find& find = finds.emplace_back(Find{.id = artifact.id,
                                         .kind = artifact.kind,
                                         .position = artifact.evidence.position,
                                         .uncertainty_m = 2 * std::sqrt(artifact.covariance.diagonal().maxCoeff()),
                                         .confidence = artifact.evidence.confidence,
                                         .seen_by = fmt::to_string(fmt::join(names, ", ")),
                                         .last_seen = artifact.last_seen,
                                         .confirmed = artifact.confirmed || artifact.verdict == Verdict::kReport,
                                         .note = artifact.note,
                                         .picture = artifact.picture});
    for (const RequestedPhoto& photo : photos) {
      if (!photo.has_file() || !photo.shows(artifact)) continue;
      find.picture = std::make_shared<const WireBytes>(photo.answer->file);
    }
  }
  put_survivors_first(finds);
  return finds;
}

/// Those that are still in force for some UAV.
std::vector<Cylinder> blocked_areas(const BaseStation& base) {
  std::vector<std::pair<NodeId, Cylinder>> blocks;
  for (const SentCommand& sent : base.commands()) {
    if (sent.command.kind == CommandKind::kBlock) blocks.emplace_back(sent.uav, sent.command.cylinder);
    if (sent.command.kind != CommandKind::kUnblock) continue;
    std::erase_if(blocks, [&](const auto& block) {
      return block.first == sent.uav && sent.command.cylinder.contains(block.second.centre);
    });
  }
  std::vector<Cylinder> areas;
  for (const auto& block : blocks) {
    const auto is_same = [&](const Cylinder& area) {
      return area.centre == block.second.centre && area.radius_m == block.second.radius_m;
    };
    if (std::ranges::none_of(areas, is_same)) areas.push_back(block.second);
  }
  return areas;
}

std::vector<Danger> dangers_of(const BaseStation& base, const StationConfig& config, Time now) {
  std::vector<Danger> dangers;
  for (const Cylinder& area : blocked_areas(base)) {
    dangers.push_back(
        {Danger::Kind::kBlockedArea, area.centre, area.radius_m, "The operator closed this area to UAVs"});
  }
  for (const auto& [uav, heard] : base.network().teammates()) {
    if (!heard.status || !is_in_flight(heard.status->state)) continue;
    const double age_s = seconds(now - heard.status->time);
    if (age_s < config.base.settings.silent_alarm_s) continue;
    dangers.push_back(
        {Danger::Kind::kLostUav, heard.status->position, 0,
         fmt::format("{} was last heard here, in flight, {:.0f} s earlier", config.name_of_uav(uav), age_s)});
  }
  return dangers;
}

bool holds(const LtvMap::Segment& box, const Vec3& point) {
  const Vec3 inside = level_pose(box.centre, box.yaw).inverse() * point;
  return (inside.cwiseAbs().array() <= box.half_size.array()).all();
}

/// Each UAV's frontiers, but for those in space that a teammate has mapped and found no frontier in.
std::vector<Vec3> open_ends_of(const std::map<NodeId, Teammate>& team) {
  std::vector<Vec3> ends;
  for (const auto& [uav, heard] : team) {
    if (!heard.map) continue;
    for (const LtvMap::Frontier& frontier : heard.map->frontiers) {
      const auto is_near = [&](const Vec3& other) { return (other - frontier.position).norm() < kOpenEndsApartM; };
      const auto has_cleared_it = [&](const auto& teammate) {
        const LtvMap* map = teammate.second.map.get();
        return map != nullptr && std::ranges::none_of(map->frontiers, is_near, &LtvMap::Frontier::position) &&
               std::ranges::any_of(map->segments, [&](const auto& box) { return holds(box, frontier.position); });
      };
      if (std::ranges::none_of(ends, is_near) && std::ranges::none_of(team, has_cleared_it)) {
        ends.push_back(frontier.position);
      }
    }
  }
  return ends;
}

}  // namespace

void put_survivors_first(std::vector<Find>& finds) {
  std::ranges::stable_partition(finds, [](const Find& find) { return find.kind == ArtifactClass::kSurvivor; });
}

Knowledge knowledge_of(const BaseStation& base, const StationConfig& config, Time now) {
  return {.title = config.title,
          .time = now,
          .site = config.base.site,
          .entrance = config.position,
          .finds = finds_of(base, config),
          .dangers = dangers_of(base, config, now),
          .open_ends = open_ends_of(base.network().teammates()),
          .walls = wall_news_of(base)};
}

}  // namespace myotis
