#include "myotis/station/console_server.h"

#include <fmt/format.h>

#include <charconv>

#include "myotis/base/artifacts_csv.h"
#include "myotis/base/photo_requests.h"
#include "myotis/base/wall_news.h"
#include "myotis/briefing/exports.h"
#include "myotis/pages/pages.h"
#include "myotis/station/api_json.h"
#include "myotis/station/operator_commands.h"

namespace myotis {
namespace {

/// Nothing unless the path is `prefix` and a number.
std::optional<std::uint64_t> number_after(std::string_view prefix, std::string_view path) {
  if (!path.starts_with(prefix)) return std::nullopt;
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(path.begin() + prefix.size(), path.end(), number);
  return end == path.end() && error == std::errc() ? std::optional(number) : std::nullopt;
}

HttpResponse image_response(const WireBytes& file) {
  return {.body = {file.begin(), file.end()}, .content_type = fmt::format("image/{}", image_format_of(file))};
}

std::optional<HttpResponse> picture_response(const BaseStation& base, std::size_t id) {
  const std::vector<QueuedArtifact> queue = base.artifacts();
  const QueuedArtifact* artifact = artifact_holding(id - 1, queue);
  if (artifact == nullptr || !artifact->picture) return std::nullopt;
  return image_response(*artifact->picture);
}

std::optional<HttpResponse> photo_response(const BaseStation& base, std::size_t id) {
  for (const RequestedPhoto& photo : requested_photos(base.network())) {
    if (photo.id == id && photo.has_file()) return image_response(photo.answer->file);
  }
  return std::nullopt;
}

}  // namespace

ConsoleServer::ConsoleServer(SharedStation& station, SimulationControl* simulation, ConsoleAddress address,
                             std::string token)
    : station_(station),
      simulation_(simulation),
      address_(std::move(address)),
      token_(std::move(token)),
      page_policy_(content_policy_for(console_page())),
      listener_(address_.socket, [this](const HttpRequest& request) { return answer(request); }) {}

std::string ConsoleServer::invitation() const {
  const std::string place =
      address_.socket.is_wildcard() ? fmt::format("localhost:{}", port()) : listener_.address().text();
  return fmt::format("Console: http://{0}/#token={1}\nToken: {1}\n", place, token_);
}

HttpResponse ConsoleServer::answer(const HttpRequest& request) const {
  if (auto refusal = refusal_of_access(request, address_, token_)) return *refusal;
  if (request.method == "POST" && request.path == "/api/command") {
    return obey_operator(request.body, station_, simulation_);
  }
  if (auto response = request.method == "GET" ? answer_get(request.path) : std::nullopt) return std::move(*response);
  return HttpResponse::error(404, "there is no such thing here; docs/base.md lists the routes");
}

HttpResponse ConsoleServer::walls_since(std::uint64_t revision) const {
  WallNews news;
  station_.read([&](const StationState& state) { news = wall_news_of(state.base); });
  return {200, walls_.json_since(revision, news)};
}

HttpResponse ConsoleServer::briefing() const {
  Knowledge known;
  station_.read([&](const StationState& state) { known = knowledge_of(state.base, state.config, state.now); });
  return {200,
          briefing_html(prepare_briefing(std::move(known))),
          "text/html; charset=utf-8",
          {{"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:"}}};
}

std::optional<HttpResponse> ConsoleServer::answer_get(std::string_view path) const {
  if (path == "/") {
    return HttpResponse{
        200, std::string(console_page()), "text/html; charset=utf-8", {{"Content-Security-Policy", page_policy_}}};
  }
  if (simulation_ != nullptr && path == "/api/truth") return HttpResponse{200, truth_json(simulation_->truth())};
  if (simulation_ != nullptr && path == "/api/truth/world") return HttpResponse{200, world_json(simulation_->world())};
  if (path == "/api/walls") return walls_since(0);
  if (const auto revision = number_after("/api/walls/since/", path)) return walls_since(*revision);
  if (path == "/api/briefing.html") return briefing();

  std::optional<HttpResponse> response;
  station_.read([&](const StationState& state) {
    if (path == "/api/state") response = {200, state_json(state, simulation_)};
    if (path == "/api/events") response = {200, events_json(state.log)};
    if (const auto id = number_after("/api/pictures/", path)) response = picture_response(state.base, *id);
    if (const auto id = number_after("/api/photos/", path)) response = photo_response(state.base, *id);
    if (path == "/api/artifacts.csv") {
      response = {
          200,
          artifacts_csv(
              state.base.artifacts(), [&](NodeId id) { return state.config.name_of_uav(id); }, state.config.base.site),
          "text/csv; charset=utf-8",
          {{"Content-Disposition", "attachment; filename=artifacts.csv"}}};
    }
  });
  return response;
}

}  // namespace myotis
