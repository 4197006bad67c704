#include "myotis/onboard/save_loop.h"

namespace myotis {

void SaveLoop::step() {
  while (std::optional<SavedState> newer = shared_.to_save.take(Time::max())) unsaved_ = std::move(newer);
  if (!unsaved_) return;
  try {
    write_saved_state(file_, *unsaved_);
    unsaved_.reset();
    failing_ = false;
  } catch (const std::system_error& error) {
    if (std::exchange(failing_, true)) return;
    shared_.journal.add({shared_.clock.now(), std::string("a restart would lose artifacts: ") + error.what(), true});
  }
}

}  // namespace myotis
