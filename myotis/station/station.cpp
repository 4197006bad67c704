#include "myotis/station/station.h"

#include "myotis/comms/message_layouts.h"

namespace myotis {

SharedStation::SharedStation(StationConfig config, BaseStore& store, Time now)
    : state_(std::move(config)), store_(store) {
  state_.now = now;
  follow_statuses(store_.restore(now, state_.base));
  state_.log = OperatorLog(now, store_.events());
  store_.save_config(state_.config);
}

void SharedStation::change(const std::function<void(StationState&)>& change) {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  change(state_);
  try {
    const StationConfig& config = state_.config;
    state_.log.update(state_.now, state_.base, config.base.settings, [&](NodeId id) { return config.name_of_uav(id); });
    follow_statuses(store_.save(state_.now, state_.base, state_.log));
  } catch (...) {
    failure_ = std::current_exception();
    throw;
  }
}

void SharedStation::read(const std::function<void(const StationState&)>& look) const {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  look(state_);
}

void SharedStation::follow_statuses(const Holdings& news) {
  constexpr double kTrailSpacingM = 1;
  for (const RadioRecord& record : news.records) {
    const auto status = record.key.kind == RecordKind::kStatus ? from_wire<UavStatus>(record.payload) : std::nullopt;
    if (!status) continue;
    double& full_s = state_.battery_full_s[record.key.uav];
    full_s = std::max(full_s, status->battery_s);
    std::vector<Vec3>& trail = state_.trails[record.key.uav];
    if (trail.empty() || (trail.back() - status->position).norm() >= kTrailSpacingM) trail.push_back(status->position);
  }
}

}  // namespace myotis
