#include "myotis/scenario/child_job.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

constexpr int kJobDone = 0;
constexpr int kJobFailed = 1;
constexpr int kJobRefused = 2;

void set_soft_limit(int resource, std::uint64_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(value, limit.rlim_max);
  setrlimit(resource, &limit);
}

[[noreturn]] void send_and_exit(int pipe, std::string_view bytes, int status) {
  while (!bytes.empty()) {
    const ssize_t written = write(pipe, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) _exit(kJobFailed);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  _exit(status);
}

[[noreturn]] void be_the_child(const std::function<std::string()>& job, int pipe) {
  set_soft_limit(RLIMIT_CORE, 0);
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);  // The parent says what went wrong.
  try {
    send_and_exit(pipe, job(), kJobDone);
  } catch (const InputError& error) {
    send_and_exit(pipe, error.what(), kJobRefused);
  } catch (...) {
    _exit(kJobFailed);
  }
}

std::string read_until_closed(int pipe) {
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (true) {
    const ssize_t count = read(pipe, block.data(), block.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return bytes;
    bytes.append(block.data(), std::max<ssize_t>(count, 0));
  }
}

}  // namespace

std::optional<std::string> run_in_child(const std::function<std::string()>& job) {
  std::array<int, 2> ends{};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  close(ends[child == 0 ? 0 : 1]);
  if (child == 0) be_the_child(job, ends[1]);
  std::string answer = read_until_closed(ends[0]);
  close(ends[0]);
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const int ending = WIFEXITED(status) ? WEXITSTATUS(status) : kJobFailed;
  if (ending == kJobRefused) throw InputError(answer);
  return ending == kJobDone ? std::optional(std::move(answer)) : std::nullopt;
}

void limit_this_process(std::uint64_t bytes, std::uint64_t cpu_s) {
  std::uint64_t pages = 0;
  if (std::ifstream("/proc/self/statm") >> pages) set_soft_limit(RLIMIT_AS, pages * getpagesize() + bytes);
  set_soft_limit(RLIMIT_CPU, cpu_s);
}

}  // namespace myotis
