#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "myotis/io/file_lock.h"
#include "myotis/store/database.h"

namespace myotis {

/// The base's SQLite file, checked and held for this process alone. A commit is on the disk when it returns.
class BaseFile {
 public:
  /// Makes the file if there is none. `mission` tells one mission from another. Throws InputError, and leaves the data
  /// as they are, if the file is damaged, in use, not a base's, of a newer schema or of another mission.
  BaseFile(std::filesystem::path path, const std::string& mission);
  struct Copy {};
  /// Works on a copy in memory, so the file may be in use, and stays as it is. Throws InputError.
  BaseFile(std::filesystem::path path, Copy);

  Database& database() { return *database_; }
  const std::filesystem::path& path() const { return path_; }
  [[noreturn]] void refuse_as_damaged(std::string_view cause) const;

 private:
  void check();
  void bring_up_to_date();

  std::filesystem::path path_;
  // Closing any descriptor of a file drops SQLite's locks on it, so this one must outlive the connection.
  std::optional<FileLock> lock_;
  std::optional<Database> database_;
};

}  // namespace myotis
