#include "myotis/processes/base_api.h"

#include <fmt/format.h>
#include <httplib.h>

#include <nlohmann/json.hpp>

namespace myotis {
namespace {

using BaseJson = nlohmann::json;

BaseJson point_json(const Vec3& point) { return {point.x(), point.y(), point.z()}; }

/// The base's report number `index`, which it makes in the order that the referee gets them.
std::string picture_url(const BaseJson& state, std::size_t index) {
  if (index >= state.at("reports").size()) return {};
  for (const BaseJson& hypothesis : state.at("hypotheses")) {
    const BaseJson& picture = hypothesis.at("picture");
    if (hypothesis.at("id") == state["reports"][index].at("hypothesis") && picture.is_string()) return picture;
  }
  return {};
}

}  // namespace

ScoringServer::ScoringServer(const Scenario& scenario, std::function<Time()> now)
    : now_(std::move(now)),
      mission_end_(time_at(scenario.duration_s)),
      referee_(scenario),
      listener_(SocketAddress::loopback(), [this](const HttpRequest& request) { return answer(request); }) {}

Referee ScoringServer::referee() const {
  const std::scoped_lock lock(mutex_);
  return referee_;
}

HttpResponse ScoringServer::answer(const HttpRequest& request) {
  const BaseJson body = BaseJson::parse(request.body);
  const ArtifactReport report{artifact_class_named(body.at("class").get<std::string>()).value(),
                              Vec3(body.at("position").get<std::array<double, 3>>().data())};
  const std::scoped_lock lock(mutex_);
  const Time now = now_();
  const bool scored = now <= mission_end_ && referee_.takes_reports() && referee_.judge(now, report);
  return {.body = BaseJson{{"scored", scored}}.dump()};
}

std::optional<std::string> BaseClient::ask(const std::string& path, const std::string& body) const {
  httplib::Client client(host_, port_);
  client.set_connection_timeout(std::chrono::seconds(2));
  client.set_bearer_token_auth(token_);
  const httplib::Result result = body.empty() ? client.Get(path) : client.Post(path, body, "application/json");
  return result && result->status == 200 ? std::optional(result->body) : std::nullopt;
}

bool BaseClient::send_command(const std::string& uav, const Command& command) const {
  BaseJson body{{"command", name_of(command.kind)}, {"uav", uav}};
  if (takes_cylinder(command.kind)) {
    body["position"] = point_json(command.cylinder.centre);
    body["radius_m"] = command.cylinder.radius_m;
    body["height_m"] = command.cylinder.height_m;
  } else if (takes_position(command.kind)) {
    body["position"] = point_json(command.position);
  }
  return ask("/api/command", body.dump()).has_value();
}

std::optional<BaseOutlook> BaseClient::outlook() const {
  const std::optional<std::string> text = ask("/api/state");
  if (!text) return std::nullopt;
  const BaseJson state = BaseJson::parse(*text);
  BaseOutlook seen;
  for (const BaseJson& uav : state.at("uavs")) {
    seen.finished.push_back(!uav.at("status").is_null() && uav["status"].at("state") == "finished");
  }
  for (const BaseJson& hypothesis : state.at("hypotheses")) {
    const bool open = hypothesis.at("result").is_null() && hypothesis.at("verdict") != "reject";
    seen.may_report = seen.may_report || (open && state.at("reports_left") > 0);
  }
  return seen;
}

void BaseClient::describe(RunRecord& run) const {
  run.artifacts_csv = ask("/api/artifacts.csv").value_or("");
  const std::optional<std::string> text = ask("/api/state");
  if (!text) return;
  const BaseJson state = BaseJson::parse(*text);
  for (const BaseJson& sent : state.at("commands")) {
    const auto word = [&](const char* key) { return sent.at(key).get<std::string>(); };
    run.base_log.emplace_back(time_at(sent.at("time_s")),
                              fmt::format("sent to {}: {}; {}{}{}", word("uav"), word("command"), word("state"),
                                          word("reason").empty() ? "" : ": ", word("reason")));
  }
  for (std::size_t i = 0; i < run.reports.size(); ++i) {
    const std::string url = picture_url(state, i);
    if (const std::optional<std::string> bytes = url.empty() ? std::nullopt : ask(url)) {
      run.reports[i].picture = std::make_shared<const std::vector<std::uint8_t>>(bytes->begin(), bytes->end());
    }
  }
}

}  // namespace myotis
