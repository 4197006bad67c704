#include "myotis/station/api_json.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "myotis/base/photo_requests.h"
#include "myotis/base/verdict_names.h"

namespace myotis {
namespace {

using ApiJson = nlohmann::json;

constexpr int kApiVersion = 1;
constexpr std::size_t kEventsInState = 200;

/// In the order of MissionState, UavFault's bits and SentCommand::State.
constexpr std::array kApiStateNames{
    "checking_health", "waiting_for_approval",   "ready_for_takeoff", "taking_off",   "flying_through_gate",
    "exploring",       "flying_to_position",     "stopped",           "backtracking", "avoiding_collision",
    "returning",       "flying_to_landing_spot", "landing",           "finished"};
static_assert(kApiStateNames.size() == static_cast<std::size_t>(MissionState::kFinished) + 1);
constexpr std::array kApiFaultNames{"lidar", "imu", "depth_camera", "colour_camera", "battery", "localization"};
constexpr std::array kApiCommandStateNames{"pending", "acknowledged", "refused"};

/// Text from the radio need not be UTF-8.
std::string json_text(const ApiJson& json) { return json.dump(-1, ' ', false, ApiJson::error_handler_t::replace); }

double rounded(double value, double steps_per_unit = 100) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}
ApiJson json_of(Time time) { return rounded(seconds(time)); }
ApiJson json_of(const Vec3& point) { return {rounded(point.x()), rounded(point.y()), rounded(point.z())}; }
ApiJson json_of(const Box& box) { return {{"min", json_of(box.min())}, {"max", json_of(box.max())}}; }

template <typename Items, typename Convert>
ApiJson json_list(const Items& items, Convert convert) {
  ApiJson list = ApiJson::array();
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

ApiJson json_of(const UavStatus& status) {
  ApiJson faults = ApiJson::array();
  for (std::size_t bit = 0; bit < kApiFaultNames.size(); ++bit) {
    if ((status.faults >> bit & 1) != 0) faults.push_back(kApiFaultNames[bit]);
  }
  return {{"time_s", json_of(status.time)},
          {"state", kApiStateNames[static_cast<std::size_t>(status.state)]},
          {"position", json_of(status.position)},
          {"goal", status.goal ? json_of(*status.goal) : ApiJson()},
          {"battery_s", status.battery_s},
          {"time_home_s", status.time_home_s},
          {"faults", faults}};
}

ApiJson json_of(const LtvMap& map, std::uint32_t version) {
  const auto segment_json = [](const LtvMap::Segment& segment) -> ApiJson {
    return {{"centre", json_of(segment.centre)},
            {"half_size", json_of(segment.half_size)},
            {"yaw", rounded(segment.yaw)},
            {"coverage", rounded(segment.coverage)}};
  };
  const auto frontier_json = [](const LtvMap::Frontier& frontier) -> ApiJson {
    return {{"position", json_of(frontier.position)}, {"value", rounded(frontier.value)}};
  };
  return {{"version", version},
          {"segments", json_list(map.segments, segment_json)},
          {"portals", map.portals},
          {"frontiers", json_list(map.frontiers, frontier_json)}};
}

ApiJson last_heard_json(const NetworkNode& network, NodeId id) {
  return network.last_heard().contains(id) ? json_of(network.last_heard().at(id)) : ApiJson();
}

ApiJson launch_approved_json(const BaseStation& base, NodeId id) {
  ApiJson approved;
  for (const SentCommand& sent : base.commands()) {
    if (sent.uav != id || sent.state != SentCommand::State::kAcknowledged) continue;
    if (concerns_launch(sent.command.kind)) approved = sent.command.kind == CommandKind::kApproveLaunch;
  }
  return approved;
}

ApiJson uavs_json(const StationState& state) {
  const NetworkNode& network = state.base.network();
  ApiJson uavs = ApiJson::array();
  for (NodeId id = 1; id <= state.config.base.uav_count; ++id) {
    const Teammate heard = network.teammates().contains(id) ? network.teammates().at(id) : Teammate();
    const auto trail = state.trails.contains(id) ? std::span(state.trails.at(id)) : std::span<const Vec3>();
    uavs.push_back({{"id", id},
                    {"name", state.config.name_of_uav(id)},
                    {"last_heard_s", last_heard_json(network, id)},
                    {"launch_approved", launch_approved_json(state.base, id)},
                    {"status", heard.status ? json_of(*heard.status) : ApiJson()},
                    {"battery_full_s", state.battery_full_s.contains(id) ? state.battery_full_s.at(id) : 0},
                    {"trail", json_list(trail, [](const Vec3& point) { return json_of(point); })},
                    {"map", heard.map ? json_of(*heard.map, heard.map_version) : ApiJson()}});
  }
  return uavs;
}

ApiJson relays_json(const StationState& state, const std::vector<KnownLink>& links) {
  ApiJson relays = ApiJson::array();
  for (std::size_t i = 0; i < state.config.relay_positions.size(); ++i) {
    const auto id = static_cast<NodeId>(state.config.uav_names.size() + 1 + i);
    const ApiJson last_heard = last_heard_json(state.base.network(), id);
    const auto touches = [&](const KnownLink& link) { return link.from == id || link.to == id; };
    if (last_heard.is_null() && std::ranges::none_of(links, touches)) continue;
    relays.push_back({{"id", id},
                      {"name", fmt::format("relay{}", i + 1)},
                      {"position", json_of(state.config.relay_positions[i])},
                      {"last_heard_s", last_heard}});
  }
  return relays;
}

ApiJson json_of(const KnownLink& link) {
  return {
      {"from", link.from}, {"to", link.to}, {"quality", link.quality ? ApiJson(rounded(*link.quality)) : ApiJson()}};
}

/// It changes with the picture.
ApiJson picture_url_json(const QueuedArtifact& artifact) {
  if (!artifact.picture) return nullptr;
  const std::size_t hash = std::hash<std::string>()({artifact.picture->begin(), artifact.picture->end()});
  return fmt::format("/api/pictures/{}?v={:08x}", artifact.id, static_cast<std::uint32_t>(hash));
}

ApiJson json_of(const QueuedArtifact& artifact, const StationConfig& config) {
  const MergedHypothesis& evidence = artifact.evidence;
  ApiJson classes = ApiJson::object();
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) {
    const double share = rounded(evidence.classes[i]);
    if (share > 0) classes[std::string(name_of(static_cast<ArtifactClass>(i)))] = share;
  }
  ApiJson covariance;
  for (int cell = 0; cell < 9; ++cell) covariance[cell / 3].push_back(rounded(artifact.covariance(cell), 1e6));
  return {{"id", artifact.id},
          {"class", name_of(artifact.kind)},
          {"class_corrected", artifact.class_corrected},
          {"classes", classes},
          {"confidence", rounded(evidence.confidence)},
          {"detections", evidence.detections},
          {"position", json_of(evidence.position)},
          {"covariance", covariance},
          {"seen_by", json_list(artifact.seen_by, [&](NodeId uav) { return config.name_of_uav(uav); })},
          {"last_seen_s", json_of(artifact.last_seen)},
          {"picture", picture_url_json(artifact)},
          {"verdict", name_of(artifact.verdict)},
          {"confirmed", artifact.confirmed},
          {"note", artifact.note},
          {"result", artifact.result ? ApiJson(name_of(*artifact.result)) : ApiJson()}};
}

ApiJson claim_json(std::size_t id, const PastReport& past) {
  const auto& [kind, position] = past.candidate.report;
  return {{"id", id}, {"time_s", json_of(past.time)}, {"class", name_of(kind)}, {"position", json_of(position)}};
}

ApiJson reports_json(const BaseStation& base, std::span<const QueuedArtifact> queue) {
  ApiJson reports = ApiJson::array();
  for (const PastReport& past : base.reports()) {
    ApiJson report = claim_json(reports.size() + 1, past);
    report["hypothesis"] = artifact_holding(std::ranges::min(past.candidate.evidence.members), queue)->id;
    report["by"] = reporter_name(past.by_operator);
    report["result"] = name_of(past.result);
    reports.push_back(std::move(report));
  }
  return reports;
}

ApiJson commands_json(const StationState& state) {
  ApiJson commands = ApiJson::array();
  for (const SentCommand& sent : state.base.commands()) {
    const Command& command = sent.command;
    ApiJson item{{"id", commands.size() + 1},
                 {"time_s", json_of(sent.sent)},
                 {"uav", state.config.name_of_uav(sent.uav)},
                 {"command", name_of(command.kind)},
                 {"state", kApiCommandStateNames[static_cast<std::size_t>(sent.state)]},
                 {"reason", sent.reason}};
    if (takes_position(command.kind)) item["position"] = json_of(command.position);
    if (takes_cylinder(command.kind)) {
      item["position"] = json_of(command.cylinder.centre);
      item["radius_m"] = rounded(command.cylinder.radius_m);
      item["height_m"] = rounded(command.cylinder.height_m);
    }
    commands.push_back(std::move(item));
  }
  return commands;
}

ApiJson photos_json(const StationState& state, std::span<const QueuedArtifact> queue) {
  return json_list(requested_photos(state.base.network()), [&](const RequestedPhoto& photo) -> ApiJson {
    const char* standing = photo.has_file() ? "arrived" : photo.answer ? "refused" : "pending";
    return {{"id", photo.id},
            {"time_s", json_of(photo.answer ? photo.answer->time : photo.request.time)},
            {"uav", state.config.name_of_uav(photo.request.uav)},
            {"hypothesis", photo.member ? ApiJson(artifact_holding(*photo.member, queue)->id) : ApiJson()},
            {"camera", photo.request.hypothesis ? ApiJson() : ApiJson(photo.request.camera)},
            {"state", standing},
            {"reason", photo.answer ? photo.answer->reason : ""},
            {"picture", photo.has_file() ? ApiJson(fmt::format("/api/photos/{}", photo.id)) : ApiJson()}};
  });
}

/// The newest `count`, and every alarm that waits to be acknowledged.
ApiJson event_list(const OperatorLog& log, std::size_t count) {
  ApiJson events = ApiJson::array();
  for (std::size_t id = 1; id <= log.events().size(); ++id) {
    const BaseEvent& event = log.events()[id - 1];
    if (log.events().size() - id >= count && (!event.is_alarm || event.acknowledged)) continue;
    events.push_back({{"id", id},
                      {"time_s", json_of(event.time)},
                      {"kind", event.kind},
                      {"subject", event.subject},
                      {"text", event.text},
                      {"current", log.is_current(id)},
                      {"alarm", event.is_alarm},
                      {"acknowledged", event.acknowledged}});
  }
  return events;
}

}  // namespace

std::string events_json(const OperatorLog& log) {
  return json_text({{"api", kApiVersion}, {"events", event_list(log, log.events().size())}});
}

std::string state_json(const StationState& state, const SimulationControl* simulation) {
  const BaseConfig& config = state.config.base;
  const std::vector<KnownLink> links = state.base.network().links(state.now);
  const std::vector<QueuedArtifact> queue = state.base.artifacts();
  const std::vector<PastReport>& reports = state.base.reports();
  ApiJson json{{"api", kApiVersion},
               {"title", state.config.title},
               {"time_s", json_of(state.now)},
               {"duration_s", json_of(config.mission_end)},
               {"ended", state.frozen || state.now > config.mission_end},
               {"bounds", config.bounds ? json_of(*config.bounds) : ApiJson()},
               {"base", {{"id", kBaseId}, {"position", json_of(state.config.position)}}},
               {"uavs", uavs_json(state)},
               {"relays", relays_json(state, links)},
               {"links", json_list(links, [](const KnownLink& link) { return json_of(link); })},
               {"hypotheses", json_list(queue, [&](const QueuedArtifact& one) { return json_of(one, state.config); })},
               {"score", std::ranges::count(reports, ReportResult::kScored, &PastReport::result)},
               {"report_limit", config.report_limit},
               {"reports_left", std::max(0, config.report_limit - static_cast<int>(reports.size()))},
               {"reports", reports_json(state.base, queue)},
               {"commands", commands_json(state)},
               {"referee", state.config.has_referee},
               {"origin", json_of(config.site.origin)},
               {"low_battery_s", config.settings.low_battery_s},
               {"photos", photos_json(state, queue)},
               {"events", event_list(state.log, kEventsInState)}};
  if (simulation != nullptr) json["simulation"] = {{"paused", simulation->paused()}, {"speed", simulation->speed()}};
  return json_text(json);
}

std::string truth_json(const GroundTruth& truth) {
  const auto uav_json = [](const GroundTruth::Craft& uav) -> ApiJson {
    return {{"name", uav.name},
            {"position", json_of(Vec3(uav.T_world_body.translation()))},
            {"heading", rounded(heading_of(uav.T_world_body.linear()))},
            {"crashed", uav.crashed}};
  };
  const auto artifact_json = [](const ArtifactReport& artifact) -> ApiJson {
    return {{"class", name_of(artifact.kind)}, {"position", json_of(artifact.position)}};
  };
  return json_text({{"api", kApiVersion},
                    {"time_s", json_of(truth.time)},
                    {"uavs", json_list(truth.uavs, uav_json)},
                    {"artifacts", json_list(truth.artifacts, artifact_json)}});
}

std::string world_json(const WorldSketch& world) {
  const auto point_json = [](const Vec3f& point) { return json_of(Vec3(point.cast<double>())); };
  return json_text(
      {{"api", kApiVersion}, {"spacing_m", rounded(world.spacing_m)}, {"points", json_list(world.points, point_json)}});
}

std::string error_json(std::string_view message) { return json_text({{"error", message}}); }

std::string scoring_request_json(std::size_t id, const PastReport& report) {
  ApiJson json = claim_json(id, report);
  json["format"] = 1;
  return json_text(json);
}

ReportResult result_in_scoring_answer(const std::string& text) {
  const ApiJson json = ApiJson::parse(text, nullptr, false);
  if (!json.contains("scored") || !json["scored"].is_boolean()) return ReportResult::kUnknown;
  return json["scored"].get<bool>() ? ReportResult::kScored : ReportResult::kMissed;
}

std::optional<std::string> text_in_json_object(const std::string& object) {
  const ApiJson text = ApiJson::parse(object).value("text", ApiJson());
  return text.is_string() ? std::optional(text.get<std::string>()) : std::nullopt;
}

std::optional<std::string> compact_json_object(const std::string& text) {
  constexpr int kMostNesting = 4;
  int deepest = 0;
  const auto note_depth = [&](int depth, ApiJson::parse_event_t, ApiJson&) {
    deepest = std::max(deepest, depth);
    return true;
  };
  ApiJson json = ApiJson::parse(text, note_depth, false);
  if (json.contains("text") && json["text"].is_string()) json["text"] = "text";
  return json.is_object() && deepest <= kMostNesting ? std::optional(json_text(json)) : std::nullopt;
}

}  // namespace myotis
