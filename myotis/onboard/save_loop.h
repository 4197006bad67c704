#pragma once

#include "myotis/onboard/onboard_state.h"

namespace myotis {

/// The work of the thread that saves the UAV's state. After a failure it warns once, and keeps trying.
class SaveLoop {
 public:
  SaveLoop(OnboardState& shared, std::filesystem::path file) : shared_(shared), file_(std::move(file)) {}

  void step();

 private:
  OnboardState& shared_;
  std::filesystem::path file_;
  std::optional<SavedState> unsaved_;
  bool failing_ = false;
};

}  // namespace myotis
