#pragma once

#include <filesystem>
#include <string>
#include <utility>

namespace myotis {

/// Keeps other processes from taking the same lock, though not from reading. The system lifts it however this one ends.
class FileLock {
 public:
  /// `file` may be a folder; if there is neither, a file is made. Throws InputError: with the message `if_taken`, or
  /// one that names the cause.
  FileLock(const std::filesystem::path& file, const std::string& if_taken);
  FileLock(FileLock&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  ~FileLock();
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace myotis
