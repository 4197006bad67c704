#pragma once

#include <filesystem>
#include <set>

namespace myotis {

/// Keeps a job's outputs off its inputs. While one lives, each file that its thread opens for reading is noted, and
/// write_whole_file() and the claims of run folders refuse to replace or remove those.
class InputGuard {
 public:
  InputGuard();
  ~InputGuard();
  InputGuard(const InputGuard&) = delete;
  InputGuard& operator=(const InputGuard&) = delete;

  /// For a file that is opened later; checked_file_size() notes the others. Without a guard it does nothing.
  static void note(const std::filesystem::path& input);
  /// Throws InputError if `output` is a noted file under any name, or a folder that holds one.
  static void check(const std::filesystem::path& output);

 private:
  InputGuard* outer_;
  std::set<std::filesystem::path> inputs_;
};

}  // namespace myotis
