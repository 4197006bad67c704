#pragma once

#include <functional>
#include <future>

#include "myotis/links/radio/team_radio.h"
#include "myotis/station/console_server.h"
#include "myotis/station/field_base_config.h"

namespace myotis {

/// The base on the wall clock and a real radio. Nothing leaves it, by radio or HTTP, that is not on its disk.
class FieldBase {
 public:
  /// Each takes one line for the operator.
  struct Log {
    std::function<void(const std::string&)> news;
    std::function<void(const std::string&)> warning;
  };

  /// Takes up the mission where the config's folder has it, and serves the console. Throws InputError.
  FieldBase(FieldBaseConfig config, Log log);

  const ConsoleServer& console() const { return console_; }
  void run(const std::function<bool()>& should_stop);

 private:
  void exchange_packets(Time now);
  void collect_result();
  void report(Time now);

  FieldBaseConfig config_;
  Log log_;
  MissionWallClock clock_;
  BaseStore store_;
  SharedStation station_;
  TeamRadio radio_;
  ConsoleServer console_;

  /// The pending report, while it is on its way to the scoring endpoint.
  std::future<std::optional<ReportResult>> submission_;
  Interval retry_{std::chrono::seconds(1)};
  bool endpoint_unreachable_ = false;
  std::optional<std::size_t> reports_in_file_;
};

}  // namespace myotis
