#include "myotis/base/operator_log.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

std::string faults_in_words(std::uint16_t faults) {
  constexpr std::array kNames{"LiDAR", "IMU", "depth camera", "colour camera", "battery"};
  std::vector<const char*> names;
  for (std::size_t bit = 0; bit < kNames.size(); ++bit) {
    if ((faults >> bit & 1) != 0) names.push_back(kNames[bit]);
  }
  return fmt::to_string(fmt::join(names, ", "));
}

/// Empty for what comes and goes too often to be worth an event.
std::string_view doing_of(MissionState state) {
  using enum MissionState;
  if (state == kAvoidingCollision) return {};
  if (state == kFlyingToLandingSpot) return name_of(kLanding);
  return state == kFinished ? "landed" : name_of(state);
}

}  // namespace

OperatorLog::OperatorLog(Time now, std::vector<BaseEvent> earlier)
    : listening_since_(now), events_(std::move(earlier)) {
  for (std::size_t id = 0; const BaseEvent& event : events_) newest_[{event.kind, event.subject}] = ++id;
}

void OperatorLog::update(Time now, const BaseStation& base, const BaseSettings& settings,
                         const NameOfUav& name_of_uav) {
  for (const auto& [uav, heard] : base.network().teammates()) {
    if (heard.status) watch_uav(now, uav, base.network(), settings, name_of_uav(uav));
  }
  watch_commands(now, base, name_of_uav);
  const std::pair finds(base.network().team_hypotheses_version(), base.rulings().size());
  if (std::exchange(finds_seen_, finds) != finds) watch_finds(now, base, name_of_uav);
}

bool OperatorLog::is_current(std::size_t id) const {
  const BaseEvent& event = events_.at(id - 1);
  return newest_.at({event.kind, event.subject}) == id;
}

void OperatorLog::acknowledge(std::size_t id) {
  if (id < 1 || id > events_.size() || !events_[id - 1].is_alarm) {
    throw InputError(fmt::format("there is no alarm {}; choose one that the base has raised", id));
  }
  if (!std::exchange(events_[id - 1].acknowledged, true)) changed_.push_back(id);
}

void OperatorLog::note(BaseEvent event) {
  std::size_t& newest = newest_[{event.kind, event.subject}];
  if (event.value == (newest == 0 ? "" : events_[newest - 1].value)) return;
  events_.push_back(std::move(event));
  changed_.push_back(newest = events_.size());
}

void OperatorLog::watch_uav(Time now, NodeId uav, const NetworkNode& network, const BaseSettings& settings,
                            const std::string& name) {
  const UavStatus& status = *network.teammates().at(uav).status;
  const auto trouble = [&](const char* kind, const std::string& value, std::string_view over) {
    note({now, kind, uav, value, fmt::format("{} {}", name, value.empty() ? over : value), !value.empty()});
  };
  if (const std::string_view doing = doing_of(status.state); !doing.empty()) {
    note({now, "state", uav, std::string(doing), fmt::format("{}: {}", name, doing)});
  }
  const std::string faulty = faults_in_words(status.faults);
  trouble("fault", faulty.empty() ? "" : "has a fault: " + faulty, "has no fault any more");

  // Until it has listened for a while, a base cannot tell what has become of the troubles from before its restart.
  const bool has_listened = seconds(now - listening_since_) > settings.silent_alarm_s;
  const bool is_unheard = seconds(now - network.last_heard().at(uav)) > settings.silent_alarm_s;
  if (is_unheard && !has_listened) return;
  const bool flies = is_in_flight(status.state);
  const bool is_silent = flies && is_unheard;
  const double left_s = status.battery_s - (is_silent ? seconds(now - status.time) : 0);
  trouble("silent", is_silent ? "is silent" : "", "is heard again");

  std::string lost;
  if ((status.faults & kLocalizationFault) != 0) lost = "is lost: it does not know where it is";
  if (is_silent && left_s <= 0) lost = "is lost: its battery must have run out";
  trouble("lost", lost, "is no longer lost");

  // The time home wavers, and this alarm must not.
  const std::size_t last_low = newest_[{"low", uav}];
  const bool was_low = last_low != 0 && events_[last_low - 1].is_alarm;
  const bool is_low = flies && (was_low || left_s - status.time_home_s < settings.low_battery_s);
  trouble("low", is_low ? "is low on battery" : "", "is down before its battery ran out");
}

void OperatorLog::watch_commands(Time now, const BaseStation& base, const NameOfUav& name_of_uav) {
  constexpr std::array kVerbs{"was sent", "acknowledged", "refused"};
  commands_seen_.resize(base.commands().size());
  for (std::size_t i = 0; i < commands_seen_.size(); ++i) {
    const SentCommand& sent = base.commands()[i];
    if (std::exchange(commands_seen_[i], sent.state) == sent.state) continue;
    const char* verb = kVerbs[static_cast<std::size_t>(sent.state)];
    note({now, "command", i + 1, verb,
          fmt::format("{} {} {}{}{}", name_of_uav(sent.uav), verb, describe(sent.command),
                      sent.reason.empty() ? "" : ": ", sent.reason)});
  }
}

void OperatorLog::watch_finds(Time now, const BaseStation& base, const NameOfUav& name_of_uav) {
  for (const QueuedArtifact& find : base.artifacts()) {
    const std::string kind(name_of(find.kind));
    const bool is_judged = find.confirmed || find.class_corrected || find.verdict != Verdict::kArbiter;
    const std::string news = find.class_corrected
                                 ? fmt::format("A{} was corrected to {}", find.id, kind)
                                 : fmt::format("{} found A{}: {}", name_of_uav(find.seen_by.front()), find.id, kind);
    const bool is_survivor = find.kind == ArtifactClass::kSurvivor;
    note({now, "find", find.id, kind, news, is_survivor});
    // Whoever has judged it has seen it.
    if (const std::size_t id = newest_.at({"find", find.id}); is_judged && is_survivor) acknowledge(id);

    const std::string verdict = find.verdict == Verdict::kReject ? "rejected" : find.confirmed ? "confirmed" : "";
    note({now, "verdict", find.id, verdict,
          fmt::format("A{} is {}", find.id, verdict.empty() ? "open again" : verdict)});
    note({now, "note", find.id, find.note,
          fmt::format("Note on A{}: {}", find.id, find.note.empty() ? "none" : find.note)});
  }
}

}  // namespace myotis
