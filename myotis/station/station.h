#pragma once

#include <exception>
#include <functional>
#include <map>
#include <mutex>

#include "myotis/store/base_store.h"
#include "myotis/store/station_config.h"

namespace myotis {

/// A base and what belongs with it, at one moment.
struct StationState {
  explicit StationState(StationConfig station_config) : config(std::move(station_config)), base(config.base) {}

  StationConfig config;
  BaseStation base;
  OperatorLog log;
  Time now;
  /// A simulation is over, and only notes, confirmations and acknowledgements may be added.
  bool frozen = false;
  /// Where each UAV's statuses have placed it.
  std::map<NodeId, std::vector<Vec3>> trails;
  /// The most flight time that each UAV has told of.
  std::map<NodeId, double> battery_full_s;
};

/// A base that threads share, and that is always on disk as they find it.
class SharedStation {
 public:
  /// Takes up what `store` holds. That must outlive it.
  SharedStation(StationConfig config, BaseStore& store, Time now);

  /// Runs `change` with no other thread at work, and commits what it did before any other can see that. It may throw
  /// if it has changed nothing. Once a commit has failed, every call throws.
  void change(const std::function<void(StationState&)>& change);
  void read(const std::function<void(const StationState&)>& look) const;

 private:
  void follow_statuses(const Holdings& news);

  mutable std::mutex mutex_;
  StationState state_;
  BaseStore& store_;
  std::exception_ptr failure_;
};

}  // namespace myotis
