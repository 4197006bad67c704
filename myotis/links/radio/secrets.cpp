#include "myotis/links/radio/secrets.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sodium.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cstring>

#include "myotis/core/errors.h"

namespace myotis {

void start_sodium() {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
}

void fill_with_secret_bytes(std::span<std::uint8_t> bytes) {
  start_sodium();
  randombytes_buf(bytes.data(), bytes.size());
}

std::uint64_t secret_number() {
  std::array<std::uint8_t, sizeof(std::uint64_t)> bytes{};
  fill_with_secret_bytes(bytes);
  return std::bit_cast<std::uint64_t>(bytes);
}

void write_secret_file(const std::filesystem::path& file, std::string_view text) {
  std::string draft = file.string() + ".XXXXXX";
  const int descriptor = mkostemp(draft.data(), O_CLOEXEC);
  // Neither call replaces a file. FAT has no links, and NFS no such renaming.
  const bool written = descriptor >= 0 && write(descriptor, text.data(), text.size()) == std::ssize(text) &&
                       fsync(descriptor) == 0 &&
                       (link(draft.c_str(), file.c_str()) == 0 ||
                        renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, file.c_str(), RENAME_NOREPLACE) == 0);
  const int cause = errno;
  if (descriptor >= 0) {
    close(descriptor);
    unlink(draft.c_str());
  }
  if (written) return;
  throw InputError(fmt::format("{}: cannot be written ({}); name a new file in a folder that you can write to",
                               file.string(), std::strerror(cause)));
}

}  // namespace myotis
