#pragma once

#include <filesystem>

#include "myotis/base/base_station.h"
#include "myotis/sim/mission/mission.h"
#include "myotis/store/station_config.h"

namespace myotis {

StationConfig station_config_of(const Scenario& scenario, const Scene& scene);

/// A base that nobody works at, and that outlives its mission so that what it knows can be saved.
class UnattendedBase final : public MissionOperator {
 public:
  explicit UnattendedBase(StationConfig config) : config_(std::move(config)), base_(config_.base) {}

  BaseStation& base() override { return base_; }
  bool lend_base(Time, const Arena&, const std::function<bool()>& use) override { return use(); }

  void save(Time now, const std::filesystem::path& file);

 private:
  StationConfig config_;
  BaseStation base_;
};

/// All of a run's folder, with the briefing. `base` is null if the mission's base has kept its own database there.
void write_mission_folder(const RunRecord& run, UnattendedBase* base, const std::filesystem::path& folder);

}  // namespace myotis
