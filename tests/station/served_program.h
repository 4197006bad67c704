#pragma once

#include <functional>
#include <thread>

#include "myotis/io/child_process.h"
#include "myotis/io/text_file.h"
#include "tests/station/http_exchange.h"

namespace myotis {

/// Throws if the condition takes so long that it will never hold.
inline void wait_for(const std::string& what, const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(4);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("waited in vain for " + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

/// Waits until `program` has printed its console's URL to `log`.
inline ConsoleClient client_of(ChildProcess& program, const std::filesystem::path& log) {
  std::uint16_t port = 0;
  std::array<char, 64> token{};
  wait_for("the console's URL", [&] {
    const bool ended = program.has_ended();
    const std::string text = read_file_bytes(log);
    const char* line = &text[std::min(text.find("Console: "), text.size())];
    if (std::sscanf(line, "Console: http://127.0.0.1:%hu/#token=%63s", &port, token.data()) == 2) return true;
    return ended ? throw std::runtime_error("the program ended: " + text) : false;
  });
  return {port, token.data()};
}

}  // namespace myotis
