#include "myotis/io/file_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "myotis/core/errors.h"

namespace myotis {

FileLock::FileLock(const std::filesystem::path& file, const std::string& if_taken)
    : descriptor_(open(file.c_str(), (is_directory(file) ? O_RDONLY : O_RDWR | O_CREAT) | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) {
    throw InputError(fmt::format("{}: cannot be opened ({}); give a folder that you can write to", file.string(),
                                 std::strerror(errno)));
  }
  // Some clusters' file systems have no locks, which is no reason to refuse them.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(descriptor_);
  throw InputError(if_taken);
}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace myotis
