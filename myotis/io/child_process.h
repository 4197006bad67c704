#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace myotis {

/// Another program, which does not outlive this object or this process, however that ends.
class ChildProcess {
 public:
  /// Looks `command`'s first word up in PATH. Its output and its errors replace `log`.
  ChildProcess(const std::vector<std::string>& command, const std::filesystem::path& log);
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// Sends it SIGTERM.
  void ask_to_stop();
  bool has_ended();
  /// Waits for its end.
  bool succeeds();
  /// Once it has ended: "exit status 2".
  std::string ending() const;

 private:
  void reap(int options);

  pid_t pid_;
  std::optional<int> status_;
};

}  // namespace myotis
