#pragma once

#include "myotis/sim/mission/mission.h"
#include "myotis/station/console_server.h"

namespace myotis {

/// Switches all UAVs on at once, and makes them wait for the base's approval in place of their launch times.
void leave_launches_to_operator(Scenario& scenario);

/// The console of `simulate --serve`. It serves from its construction to its end, and sets the mission's pace.
class ServedMission final : public MissionOperator {
 public:
  /// `stop` ends a pause. `folder` gets the database. Throws InputError if it cannot listen.
  ServedMission(const Scenario& scenario, const Scene& scene, const std::filesystem::path& folder,
                const ConsoleAddress& address, std::function<bool()> stop);

  const ConsoleServer& console() const { return console_; }

  BaseStation& base() override;
  bool lend_base(Time now, const Arena& arena, const std::function<bool()>& use) override;

 private:
  std::function<bool()> stop_;
  BaseStore store_;
  SharedStation station_;
  SimulationControl simulation_;
  ConsoleServer console_;
};

}  // namespace myotis
