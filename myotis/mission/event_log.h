#pragma once

#include <string>
#include <utility>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/mission/uav_record.h"

namespace myotis {

/// Stamps the UAV's events with its time and place.
class EventLog {
 public:
  void set_present(const VehicleState& state) {
    time_ = state.time;
    position_ = state.position;
  }

  void add(UavEvent::Kind kind, std::string text) { add(kind, position_, std::move(text)); }
  void add(UavEvent::Kind kind, const Vec3& position, std::string text) {
    events_.push_back({time_, kind, position, std::move(text)});
  }

  /// The UAV has entered `state`.
  void add(MissionState state, std::string_view reason) {
    add(UavEvent::Kind::kState, std::string(name_of(state)).append(reason.empty() ? "" : ": ").append(reason));
  }
  void add(const std::vector<UavEvent>& events) { events_.insert(events_.end(), events.begin(), events.end()); }

  const std::vector<UavEvent>& events() const { return events_; }

 private:
  Time time_;
  Vec3 position_ = Vec3::Zero();
  std::vector<UavEvent> events_;
};

}  // namespace myotis
