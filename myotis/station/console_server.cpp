#include "myotis/station/console_server.h"

#include <fmt/format.h>

#include <charconv>

#include "myotis/base/artifacts_csv.h"
#include "myotis/pages/pages.h"
#include "myotis/station/api_json.h"
#include "myotis/station/operator_commands.h"

namespace myotis {
namespace {

std::optional<HttpResponse> picture_response(const BaseStation& base, std::string_view id_text) {
  std::size_t id = 0;
  if (std::from_chars(id_text.begin(), id_text.end(), id).ptr != id_text.end()) return std::nullopt;
  const std::vector<QueuedArtifact> queue = base.artifacts();
  const QueuedArtifact* artifact = artifact_holding(id - 1, queue);
  if (artifact == nullptr || !artifact->picture) return std::nullopt;
  return HttpResponse{.body = {artifact->picture->begin(), artifact->picture->end()}, .content_type = "image/webp"};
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

std::optional<HttpResponse> ConsoleServer::answer_get(std::string_view path) const {
  constexpr std::string_view kPictures = "/api/pictures/";
  if (path == "/") {
    return HttpResponse{
        200, std::string(console_page()), "text/html; charset=utf-8", {{"Content-Security-Policy", page_policy_}}};
  }
  if (simulation_ != nullptr && path == "/api/truth") return HttpResponse{200, truth_json(simulation_->truth())};
  if (simulation_ != nullptr && path == "/api/truth/world") return HttpResponse{200, world_json(simulation_->world())};

  std::optional<HttpResponse> response;
  station_.read([&](const StationState& state) {
    if (path == "/api/state") response = {200, state_json(state, simulation_)};
    if (path.starts_with(kPictures)) response = picture_response(state.base, path.substr(kPictures.size()));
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
