#pragma once

#include <atomic>
#include <mutex>
#include <shared_mutex>

namespace myotis {

/// Lets the physics thread change the world, as a rockfall does, without ever waiting for the threads that read it.
/// That thread itself reads without it.
class WorldLock {
 public:
  /// Runs `look`, unless a change is due. Then try again later.
  void try_read(const auto& look) {
    if (change_due_) return;
    const std::shared_lock lock(mutex_);
    look();
  }

  /// Runs `change` if no reader is at work. Otherwise it keeps new ones out until it is called again and succeeds.
  void try_change(const auto& change) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock) change();
    change_due_ = !lock;
  }

 private:
  std::shared_mutex mutex_;
  std::atomic<bool> change_due_ = false;
};

}  // namespace myotis
