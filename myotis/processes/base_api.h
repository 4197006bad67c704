#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "myotis/sim/mission/referee.h"
#include "myotis/station/http_listener.h"

// The simulator's two HTTP conversations with a real base.
namespace myotis {

/// The referee, as a base's `scoring_url`. Any thread may ask it.
class ScoringServer {
 public:
  /// `now` gives the mission's time.
  ScoringServer(const Scenario& scenario, std::function<Time()> now);

  std::string url() const { return "http://" + listener_.address().text() + "/reports"; }
  Referee referee() const;

 private:
  HttpResponse answer(const HttpRequest& request);

  std::function<Time()> now_;
  Time mission_end_;
  mutable std::mutex mutex_;
  Referee referee_;
  HttpListener listener_;
};

/// What the base says of the mission's end.
struct BaseOutlook {
  /// By the UAV's index.
  std::vector<bool> finished;
  /// It has a report left, and a hypothesis that it has yet to report.
  bool may_report = false;
};

/// Uses a base's API, as its operator would. Each call does nothing, and says so, while the base does not answer.
class BaseClient {
 public:
  BaseClient(std::string host, int port, std::string token)
      : host_(std::move(host)), port_(port), token_(std::move(token)) {}

  bool send_command(const std::string& uav, const Command& command) const;
  std::optional<BaseOutlook> outlook() const;
  /// Fills in the run's `artifacts_csv`, its `base_log` and the pictures of its reports.
  void describe(RunRecord& run) const;

 private:
  /// A POST if there is a body. Gives the answer's, if its status is 200.
  std::optional<std::string> ask(const std::string& path, const std::string& body = {}) const;

  std::string host_;
  int port_;
  std::string token_;
};

}  // namespace myotis
