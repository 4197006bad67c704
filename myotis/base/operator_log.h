#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "myotis/base/artifacts_csv.h"
#include "myotis/base/base_station.h"

namespace myotis {

/// Something that the base has seen change.
struct BaseEvent {
  Time time;
  /// "state", "silent", "lost", "fault", "low", "command", "find", "verdict" or "note".
  std::string kind;
  /// The id of a UAV for the first five kinds, and then of a command or a hypothesis.
  std::size_t subject = 0;
  /// What the subject's state of that kind has become. Empty when a trouble is over.
  std::string value;
  /// For people.
  std::string text;
  bool is_alarm = false;
  bool acknowledged = false;
};

/// The mission's events and alarms. An alarm is raised once for each time that its cause arises.
class OperatorLog {
 public:
  /// `earlier` are those from before a restart.
  explicit OperatorLog(Time now = {}, std::vector<BaseEvent> earlier = {});

  /// Notes what has changed since the last call.
  void update(Time now, const BaseStation& base, const BaseSettings& settings, const NameOfUav& name_of_uav);
  /// An event's id is one more than its place.
  const std::vector<BaseEvent>& events() const { return events_; }
  /// Whether nothing has superseded it.
  bool is_current(std::size_t id) const;

  /// Throws InputError unless `id` is an alarm's.
  void acknowledge(std::size_t id);
  /// The ids of the events that are new or newly acknowledged since the last call.
  std::vector<std::size_t> take_changed() { return std::exchange(changed_, {}); }

 private:
  /// Adds it, unless the last of its kind and subject has the same value. Before any, that value is empty.
  void note(BaseEvent event);
  void watch_uav(Time now, NodeId uav, const NetworkNode& network, const BaseSettings& settings,
                 const std::string& name);
  void watch_commands(Time now, const BaseStation& base, const NameOfUav& name_of_uav);
  void watch_finds(Time now, const BaseStation& base, const NameOfUav& name_of_uav);

  /// Silence before this says nothing of a UAV.
  Time listening_since_;
  std::vector<BaseEvent> events_;
  /// The id of the last event of each kind and subject.
  std::map<std::pair<std::string, std::size_t>, std::size_t> newest_;
  std::vector<std::size_t> changed_;
  std::vector<std::optional<SentCommand::State>> commands_seen_;
  /// The hypotheses' version and the count of rulings.
  std::pair<std::uint32_t, std::size_t> finds_seen_;
};

}  // namespace myotis
