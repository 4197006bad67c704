#include "myotis/io/child_process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <system_error>

namespace myotis {

ChildProcess::ChildProcess(const std::vector<std::string>& command, const std::filesystem::path& log) {
  constexpr int kCannotStart = 127;
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  const std::string complaint = fmt::format("cannot start {}; check that it is installed\n", command[0]);
  const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (output < 0) throw std::system_error(errno, std::generic_category(), "cannot write " + log.string());

  // If our own parent ignores this signal, ended children vanish without a status.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ == 0) {
    // Otherwise the runs of a killed campaign would write on while it is resumed.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // The keyboard's Ctrl-C is for the parent, which ends its children in its own order.
    setpgid(0, 0);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (getppid() == parent) execvp(words[0], words.data());
    [[maybe_unused]] const auto written = write(output, complaint.data(), complaint.size());
    _exit(kCannotStart);
  }
  const int error = errno;
  close(output);
  if (pid_ < 0) throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);
}

ChildProcess::~ChildProcess() {
  if (!status_) kill(pid_, SIGKILL);
  reap(0);
}

void ChildProcess::reap(int options) {
  if (int status = 0; !status_ && TEMP_FAILURE_RETRY(waitpid(pid_, &status, options)) == pid_) status_ = status;
}

void ChildProcess::ask_to_stop() {
  if (!has_ended()) kill(pid_, SIGTERM);
}

bool ChildProcess::has_ended() {
  reap(WNOHANG);
  return status_.has_value();
}

bool ChildProcess::succeeds() {
  reap(0);
  return status_ == 0;
}

std::string ChildProcess::ending() const {
  const int status = status_.value();
  if (WIFSIGNALED(status)) return fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  return fmt::format("exit status {}", WEXITSTATUS(status));
}

}  // namespace myotis
