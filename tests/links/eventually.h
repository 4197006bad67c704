#pragma once

#include <chrono>
#include <functional>
#include <thread>

namespace myotis {

/// Tries until it works, for long enough on the busiest machine.
inline bool works_eventually(const std::function<bool()>& attempt) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  while (!attempt()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

}  // namespace myotis
