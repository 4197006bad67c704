#pragma once

#include <filesystem>
#include <string>

namespace myotis {

/// Keeps other processes from taking the same lock, though not from reading. The system lifts it however this one ends.
class FileLock {
 public:
  /// Makes the file if need be. Throws InputError: with the message `if_taken`, or one that names the cause.
  FileLock(const std::filesystem::path& file, const std::string& if_taken);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace myotis
