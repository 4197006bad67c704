#pragma once

#include <array>
#include <csignal>

namespace myotis {

/// While it lives, Ctrl-C and SIGTERM ask for a stop in place of ending the process. A second Ctrl-C does end it.
/// There can be one at a time.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  /// From any thread.
  bool received() const;
  /// If a signal was received, ends the process by it, so that a shell knows to stop its script too.
  void pass_on() const;

 private:
  std::array<struct sigaction, 2> earlier_{};
};

}  // namespace myotis
