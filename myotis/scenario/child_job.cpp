#include "myotis/scenario/child_job.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"

namespace myotis {
namespace {

/// Precedes the answer. An exit status would be lost to a program that ignores SIGCHLD, or reaps all children itself.
struct AnswerHeader {
  std::uint64_t bytes;
  std::uint64_t refused;
};

void set_soft_limit(int resource, std::uint64_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(value, limit.rlim_max);
  setrlimit(resource, &limit);
}

void send_or_exit(int pipe, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(pipe, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) _exit(EXIT_FAILURE);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

[[noreturn]] void answer_and_exit(int pipe, std::string_view bytes, bool refused) {
  send_or_exit(pipe, ByteWriter().put(AnswerHeader{bytes.size(), refused}).bytes());
  send_or_exit(pipe, bytes);
  _exit(EXIT_SUCCESS);
}

[[noreturn]] void be_the_child(const std::function<std::string()>& job, int pipe) {
  set_soft_limit(RLIMIT_CORE, 0);
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);  // The parent says what went wrong.
  try {
    answer_and_exit(pipe, job(), false);
  } catch (const InputError& error) {
    answer_and_exit(pipe, error.what(), true);
  } catch (...) {
    _exit(EXIT_FAILURE);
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
  TEMP_FAILURE_RETRY(waitpid(child, nullptr, 0));
  if (answer.size() < sizeof(AnswerHeader)) return std::nullopt;
  const auto header = ByteReader(answer).number<AnswerHeader>();
  answer.erase(0, sizeof header);
  if (answer.size() != header.bytes) return std::nullopt;
  if (header.refused != 0) throw InputError(answer);
  return answer;
}

void limit_this_process(std::uint64_t bytes, std::uint64_t cpu_s) {
  std::uint64_t pages = 0;
  if (std::ifstream("/proc/self/statm") >> pages) set_soft_limit(RLIMIT_AS, pages * getpagesize() + bytes);
  set_soft_limit(RLIMIT_CPU, cpu_s);
}

}  // namespace myotis
