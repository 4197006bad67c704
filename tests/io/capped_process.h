#pragma once

#include <sys/resource.h>

#include <csignal>
#include <iostream>
#include <system_error>

#include "tests/io/scratch_folder.h"

namespace myotis {

/// From now on this process dies of another GiB of memory, or of 30 s of CPU time.
inline void cap_this_process() {
  const rlimit cpu_s{30, 30};
  setrlimit(RLIMIT_CPU, &cpu_s);
  // Sanitizers reserve their memory in ways that no cap allows for.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t most = pages * getpagesize() + (1 << 30);
  const rlimit bytes{most, most};
  setrlimit(RLIMIT_AS, &bytes);
#endif
}

/// Expects that `action`, in a capped copy of this process, throws an InputError that holds `text`.
inline void expect_quick_refusal(const std::function<void()>& action, const std::string& text) {
  const auto run = [&] {
    cap_this_process();
    alarm(300);  // For what blocks without using the CPU.
    std::cerr << complaint_of(action);
    _exit(0);
  };
  EXPECT_EXIT(run(), testing::ExitedWithCode(0), testing::HasSubstr(text));
}

/// While it lives, a write fails that would make any file longer than `bytes`, also in child processes.
class FullDisk {
 public:
  explicit FullDisk(rlim_t bytes) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  sighandler_t handler_ = std::signal(SIGXFSZ, SIG_IGN);
};

/// The message of the std::system_error that `action` throws when no file can grow beyond `bytes`.
inline std::string failure_on_full_disk(rlim_t bytes, const std::function<void()>& action) {
  const FullDisk disk(bytes);
  try {
    action();
  } catch (const std::system_error& error) {
    return error.what();
  }
  return "no failure";
}

inline std::string repeated(std::string_view part, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += part;
  return text;
}

}  // namespace myotis
