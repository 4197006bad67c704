#include "myotis/io/input_file.h"

#include <fmt/format.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <set>

#include "myotis/core/errors.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

bool is_utf8(std::string_view text) {
  int bytes_due = 0;
  for (const unsigned char byte : text) {
    const int ones = std::countl_one(byte);
    if ((ones == 1) != (bytes_due > 0)) return false;
    bytes_due = ones > 1 ? ones - 1 : std::max(bytes_due - 1, 0);
  }
  return bytes_due == 0;
}

/// Files that were written on Windows may name others in any letter case, and in a code page.
std::string cure_for_path(const std::filesystem::path& file) {
  if (!is_utf8(file.string())) return "its name is not UTF-8, so save the file that names it as UTF-8";
  std::filesystem::path found;
  for (const std::filesystem::path& part : file) found = entry_in_any_case(found, part.string());
  std::error_code ignored;
  if (found == file || !exists(found, ignored)) return "correct the path";
  return fmt::format("letter case matters, so write {}", found.string());
}

}  // namespace

std::uint64_t checked_file_size(const std::filesystem::path& file, std::uint64_t max_bytes) {
  const auto refuse = [&](const std::string& fault) { throw InputError(fmt::format("{}: {}", file.string(), fault)); };
  if (access(file.c_str(), R_OK) != 0) {
    const std::string cause = std::generic_category().message(errno);
    refuse(fmt::format("cannot be read ({}); {}", cause, cure_for_path(file)));
  }
  if (is_directory(file)) refuse("this is a folder; name a file");
  if (!is_regular_file(file)) refuse("this is a pipe, a socket or a device; save its content as a file, and name that");
  const std::uint64_t size = file_size(file);
  if (size > max_bytes) {
    refuse(fmt::format("is larger than {} MiB, the limit for its kind; check that it is the right file, or thin it",
                       max_bytes / kMebibyte));
  }
  InputGuard::note(file);
  return size;
}

std::filesystem::path entry_in_any_case(const std::filesystem::path& folder, std::string_view name) {
  std::error_code ignored;
  if (exists(folder / name, ignored)) return folder / name;
  std::set<std::filesystem::path> alike;
  for (const auto& entry : std::filesystem::directory_iterator(folder / ".", ignored)) {
    if (lower_case(entry.path().filename().string()) == lower_case(name)) alike.insert(entry.path().filename());
  }
  return alike.empty() ? folder / name : folder / *alike.begin();
}

}  // namespace myotis
