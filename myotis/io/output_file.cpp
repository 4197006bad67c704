#include "myotis/io/output_file.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>

#include "myotis/core/errors.h"
#include "myotis/io/input_guard.h"

namespace myotis {
namespace {

std::error_code write_in_place(const std::filesystem::path& path, std::string_view bytes) {
  errno = 0;
  std::ofstream file(path, std::ios::binary);
  file.write(bytes.data(), std::ssize(bytes));
  file.close();
  return file ? std::error_code() : std::error_code(errno != 0 ? errno : EIO, std::generic_category());
}

std::error_code write_by_draft(const std::filesystem::path& path, std::string_view bytes) {
  const std::filesystem::path draft = path.string() + ".part";
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (!error) error = write_in_place(draft, bytes);
  if (!error) std::filesystem::rename(draft, path, error);
  std::error_code ignored;
  if (error) std::filesystem::remove(draft, ignored);
  return error;
}

}  // namespace

void make_run_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) {
    throw InputError(
        fmt::format("{}: cannot be the run's folder ({}); give another --out", folder.string(), error.message()));
  }
}

void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  InputGuard::check(path);
  // A draft must not take the place of a device, a pipe or a link, such as /dev/null or /dev/stdout.
  std::error_code missing;
  const std::filesystem::path target = std::filesystem::canonical(path, missing);
  const std::error_code error = std::filesystem::is_other(path, missing)
                                    ? write_in_place(path, bytes)
                                    : write_by_draft(target.empty() ? path : target, bytes);
  if (error) throw std::system_error(error, "cannot write " + path.string());
}

}  // namespace myotis
