#pragma once

#include "myotis/base/base_station.h"
#include "myotis/base/operator_log.h"
#include "myotis/comms/holdings.h"
#include "myotis/store/base_file.h"
#include "myotis/store/station_config.h"

namespace myotis {

/// Keeps all that a BaseStation knows in its file.
class BaseStore {
 public:
  /// As for BaseFile.
  BaseStore(const std::filesystem::path& file, const std::string& mission) : file_(file, mission) {}
  BaseStore(const std::filesystem::path& file, BaseFile::Copy copy) : file_(file, copy) {}

  /// Saves what a briefing needs of the config, and gives that back. What was never saved has its default.
  void save_config(const StationConfig& config);
  StationConfig saved_config();
  /// When the base last had something to save.
  Time last_saved();

  /// Gives a new `base` all that was saved. A report that was pending gets the result kUnknown. Returns the holdings,
  /// which include every status that arrived. Throws InputError.
  Holdings restore(Time now, BaseStation& base);
  std::vector<BaseEvent> events();
  /// Commits what is new in `base` and `log`, all or nothing, and returns the holdings among that. After an exception
  /// it must not be used again.
  Holdings save(Time now, BaseStation& base, OperatorLog& log);

 private:
  void save_record(const RadioRecord& record);
  void save_decisions(const BaseStation& base);

  BaseFile file_;
  std::size_t commands_saved_ = 0;
  std::size_t rulings_saved_ = 0;
  std::size_t reports_saved_ = 0;
  /// Of those, the ones with their final result.
  std::size_t results_saved_ = 0;
};

}  // namespace myotis
