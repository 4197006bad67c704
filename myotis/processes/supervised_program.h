#pragma once

#include <optional>

#include "myotis/io/child_process.h"

namespace myotis {

/// One of a team's processes, through all its lives. Life N writes its output to `folder`/output-N.txt.
class SupervisedProgram {
 public:
  explicit SupervisedProgram(std::filesystem::path folder) : folder_(std::move(folder)) {}
  /// Stops it in good order.
  ~SupervisedProgram() { await_stop(); }

  /// From a thread that outlives it.
  void start(const std::vector<std::string>& command);
  /// By SIGKILL.
  void kill() { process_.reset(); }
  void ask_to_stop();
  /// Asks, waits some seconds, and then kills it.
  void await_stop();

  bool running() const { return process_.has_value(); }
  /// If it has ended by itself: how, and its last words.
  std::optional<std::string> failure();
  int lives() const { return lives_; }
  const std::filesystem::path& folder() const { return folder_; }
  /// Of the present life, so far.
  std::string output() const;
  std::filesystem::path output_file() const;

 private:
  std::filesystem::path folder_;
  std::optional<ChildProcess> process_;
  int lives_ = 0;
};

}  // namespace myotis
