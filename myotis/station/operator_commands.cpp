#include "myotis/station/operator_commands.h"

#include <fmt/format.h>

#include "myotis/comms/message_layouts.h"
#include "myotis/core/errors.h"
#include "myotis/io/yaml/key_reader.h"
#include "myotis/station/api_json.h"

namespace myotis {
namespace {

/// A command that has been read, and waits to be carried out until all of the request is known to be sound.
using OperatorAction = std::function<HttpResponse(StationState&)>;

/// What the operator makes of the finds still goes into the briefing.
constexpr std::array kCommandsAfterTheEnd{"acknowledge", "confirm", "note"};

HttpResponse command_done() { return {.body = "{}"}; }

HttpResponse command_numbered(std::size_t id) { return {.body = fmt::format(R"({{"id":{}}})", id)}; }

NodeId read_uav(KeyReader& keys, const StationConfig& config) {
  std::string name;
  keys.require({"uav"});
  keys.read("uav", name);
  const auto found = std::ranges::find(config.uav_names, name);
  if (found == config.uav_names.end()) {
    keys.fail("uav", fmt::format("there is no '{}'; choose one of {}", name, fmt::join(config.uav_names, ", ")));
  }
  return static_cast<NodeId>(found - config.uav_names.begin() + 1);
}

OperatorAction read_uav_command(KeyReader& keys, CommandKind kind, const StationConfig& config) {
  Command command{kind};
  const NodeId uav = read_uav(keys, config);
  if (takes_position(kind) || takes_cylinder(kind)) {
    keys.require({"position"});
    keys.read("position", takes_position(kind) ? command.position : command.cylinder.centre);
  }
  if (takes_cylinder(kind)) {
    keys.require({"radius_m", "height_m"});
    keys.read(
        {{"radius_m", &command.cylinder.radius_m, 0.1, 1000}, {"height_m", &command.cylinder.height_m, 0.1, 1000}});
  }
  // The operator sees the lengths as the UAV gets them, before a restart and after.
  return [uav, rounded = *from_wire<Command>(to_wire(command))](StationState& state) -> HttpResponse {
    state.base.send_command(state.now, uav, rounded);
    return command_numbered(state.base.commands().size());
  };
}

/// To each UAV that is not known to be down. One that has not taken off then stays where it is.
OperatorAction command_to_all(CommandKind kind) {
  return [kind](StationState& state) -> HttpResponse {
    const std::map<NodeId, Teammate>& team = state.base.network().teammates();
    std::vector<std::size_t> ids;
    const int uav_count = state.config.base.uav_count;
    for (NodeId uav = 1; uav <= uav_count; ++uav) {
      if (team.contains(uav) && team.at(uav).status && team.at(uav).status->state == MissionState::kFinished) continue;
      state.base.send_command(state.now, uav, {kind});
      ids.push_back(state.base.commands().size());
    }
    return {.body = fmt::format(R"({{"ids":[{}]}})", fmt::join(ids, ","))};
  };
}

OperatorAction read_view_request(KeyReader& keys, const StationConfig& config) {
  int camera = 0;
  keys.read("camera", camera, 0, UINT8_MAX);
  return [camera, uav = read_uav(keys, config)](StationState& state) {
    return command_numbered(state.base.request_view(state.now, uav, static_cast<std::uint8_t>(camera)));
  };
}

OperatorAction read_acknowledgement(KeyReader& keys) {
  int id = 0;
  keys.require({"event"});
  keys.read("event", id, 1, INFINITY);
  return [id](StationState& state) {
    state.log.acknowledge(id);
    return command_done();
  };
}

std::size_t read_hypothesis_id(KeyReader& keys) {
  int id = 0;
  keys.require({"hypothesis"});
  keys.read("hypothesis", id, 1, INFINITY);
  return id;
}

OperatorAction read_verdict(KeyReader& keys, Verdict verdict) {
  return [verdict, id = read_hypothesis_id(keys)](StationState& state) {
    const std::optional<std::string> objection = state.base.give_verdict(state.now, id, verdict);
    return objection ? HttpResponse::error(409, *objection) : command_done();
  };
}

OperatorAction read_confirmation(KeyReader& keys) {
  return [id = read_hypothesis_id(keys)](StationState& state) {
    state.base.confirm(state.now, id);
    return command_done();
  };
}

OperatorAction read_note(KeyReader& keys, std::optional<std::string> text) {
  keys.require({"text"});
  if (!text) keys.fail("text", "is no text; give the note in quotes, or \"\" for none");
  return [note = std::move(*text), id = read_hypothesis_id(keys)](StationState& state) {
    state.base.set_note(state.now, id, note);
    return command_done();
  };
}

OperatorAction read_picture_request(KeyReader& keys) {
  return [id = read_hypothesis_id(keys)](StationState& state) {
    return command_numbered(state.base.request_sharp_picture(state.now, id));
  };
}

OperatorAction read_class_correction(KeyReader& keys) {
  KeyReader::Names classes;
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) classes.push_back(name_of(static_cast<ArtifactClass>(i)));
  ArtifactClass kind{};
  keys.require({"class"});
  keys.choose("class", kind, classes);
  return [kind, id = read_hypothesis_id(keys)](StationState& state) {
    state.base.correct_class(state.now, id, kind);
    return command_done();
  };
}

OperatorAction read_pace(KeyReader& keys, std::string_view key, SimulationControl* simulation) {
  if (simulation == nullptr) keys.fail("command", "this base is not in a simulator; leave its pace alone");
  std::optional<bool> paused;
  std::optional<double> speed;
  keys.require({key});
  if (key == "paused") keys.read(key, paused);
  if (key == "speed") keys.read(key, speed, SimulationControl::kSlowest, SimulationControl::kFastest);
  return [=](StationState&) {
    if (paused) simulation->set_paused(*paused);
    if (speed) simulation->set_speed(*speed);
    return command_done();
  };
}

OperatorAction read_operator_action(KeyReader& keys, const std::string& name, const std::string& body,
                                    const StationConfig& config, SimulationControl* simulation) {
  if (const auto kind = command_kind_named(name)) return read_uav_command(keys, *kind, config);
  if (name == "stop_all") return command_to_all(CommandKind::kStop);
  if (name == "return_all") return command_to_all(CommandKind::kReturnHome);
  if (name == "request_view") return read_view_request(keys, config);
  if (name == "request_picture") return read_picture_request(keys);
  if (name == "acknowledge") return read_acknowledgement(keys);
  if (name == "confirm") return read_confirmation(keys);
  if (name == "note") return read_note(keys, text_in_json_object(body));
  if (name == "correct_class") return read_class_correction(keys);
  if (name == "report") return read_verdict(keys, Verdict::kReport);
  if (name == "reject") return read_verdict(keys, Verdict::kReject);
  if (name == "leave_to_arbiter") return read_verdict(keys, Verdict::kArbiter);
  if (name == "pause") return read_pace(keys, "paused", simulation);
  if (name == "speed") return read_pace(keys, "speed", simulation);
  keys.fail("command", fmt::format("'{}' is unknown; docs/base.md lists the commands", name));
}

}  // namespace

HttpResponse obey_operator(const std::string& body, SharedStation& station, SimulationControl* simulation) try {
  const std::optional<std::string> json = compact_json_object(body);
  if (!json) throw InputError(R"(the body is not a JSON object; send one like {"command": "stop", "uav": "uav1"})");
  // JSON is YAML, so the keys are checked as a file's are.
  const YamlValue request = parse_yaml(*json, "request");
  HttpResponse response = HttpResponse::error(409, "the mission has ended; start another");
  station.change([&](StationState& state) {
    OperatorAction action;
    std::string name;
    KeyReader::read_map(request, "", [&](KeyReader& keys) {
      keys.require({"command"});
      keys.read("command", name);
      action = read_operator_action(keys, name, body, state.config, simulation);
    });
    if (!state.frozen || std::ranges::count(kCommandsAfterTheEnd, name) > 0) response = action(state);
  });
  return response;
} catch (const InputError& error) {
  constexpr std::string_view kPlace = "request:1: ";
  const std::string_view message = error.what();
  return HttpResponse::error(400, message.substr(message.starts_with(kPlace) ? kPlace.size() : 0));
}

}  // namespace myotis
