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

HttpResponse command_done() { return {.body = "{}"}; }

OperatorAction read_uav_command(KeyReader& keys, CommandKind kind, const StationConfig& config) {
  Command command{kind};
  std::string name;
  keys.require({"uav"});
  keys.read("uav", name);
  const auto found = std::ranges::find(config.uav_names, name);
  if (found == config.uav_names.end()) {
    keys.fail("uav", fmt::format("there is no '{}'; choose one of {}", name, fmt::join(config.uav_names, ", ")));
  }
  if (takes_position(kind) || takes_cylinder(kind)) {
    keys.require({"position"});
    keys.read("position", takes_position(kind) ? command.position : command.cylinder.centre);
  }
  if (takes_cylinder(kind)) {
    keys.require({"radius_m", "height_m"});
    keys.read(
        {{"radius_m", &command.cylinder.radius_m, 0.1, 1000}, {"height_m", &command.cylinder.height_m, 0.1, 1000}});
  }
  const auto uav = static_cast<NodeId>(found - config.uav_names.begin() + 1);
  // The operator sees the lengths as the UAV gets them, before a restart and after.
  return [uav, rounded = *from_wire<Command>(to_wire(command))](StationState& state) -> HttpResponse {
    state.base.send_command(state.now, uav, rounded);
    return {.body = fmt::format(R"({{"id":{}}})", state.base.commands().size())};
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

OperatorAction read_operator_action(KeyReader& keys, const StationConfig& config, SimulationControl* simulation) {
  std::string name;
  keys.require({"command"});
  keys.read("command", name);
  if (const auto kind = command_kind_named(name)) return read_uav_command(keys, *kind, config);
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
    KeyReader::read_map(request, "",
                        [&](KeyReader& keys) { action = read_operator_action(keys, state.config, simulation); });
    if (!state.frozen) response = action(state);
  });
  return response;
} catch (const InputError& error) {
  constexpr std::string_view kPlace = "request:1: ";
  const std::string_view message = error.what();
  return HttpResponse::error(400, message.substr(message.starts_with(kPlace) ? kPlace.size() : 0));
}

}  // namespace myotis
