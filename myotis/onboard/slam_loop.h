#pragma once

#include <filesystem>

#include "myotis/onboard/onboard_state.h"

namespace myotis {

/// The SLAM thread's work. Once the UAV is down it keeps the corrected path on the disk up to date, since teammates'
/// closures may still arrive, and the crew may pull the battery at any time.
class SlamLoop {
 public:
  SlamLoop(OnboardState& shared, std::filesystem::path folder) : shared_(shared), folder_(std::move(folder)) {}

  void step();
  /// Once the thread has stopped.
  void finish();

 private:
  void write_files();

  OnboardState& shared_;
  std::filesystem::path folder_;
  bool has_written_ = false;
};

}  // namespace myotis
