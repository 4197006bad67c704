#include "myotis/onboard/saved_state.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "myotis/core/errors.h"
#include "myotis/io/output_file.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::string_view kSavedStateMagic = "MYOSTATE";
constexpr std::uint32_t kSavedStateFormat = 1;

void flush_to_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = descriptor < 0 || fsync(descriptor) != 0 ? errno : 0;
  if (descriptor >= 0) close(descriptor);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
}

}  // namespace

SavedState read_saved_state(const std::filesystem::path& file) {
  SavedState state;
  if (!std::filesystem::exists(file)) return state;
  const std::string bytes = read_file_bytes(file);
  try {
    ByteReader reader(bytes);
    if (reader.take(kSavedStateMagic.size()) != kSavedStateMagic) throw DamagedData("not a saved state");
    if (reader.number<std::uint32_t>() != kSavedStateFormat) {
      throw InputError(fmt::format("{}: written by a newer Myotis; use that one", file.string()));
    }
    state.has_flown = reader.number<std::uint8_t>() != 0;
    for (double& coordinate : state.position) coordinate = reader.number<double>();
    const std::string_view network = reader.counted();
    state.network.assign(network.begin(), network.end());
  } catch (const DamagedData&) {
    throw InputError(fmt::format("{}: damaged; if the UAV stands at its start, remove it", file.string()));
  }
  return state;
}

void write_saved_state(const std::filesystem::path& file, const SavedState& state) {
  ByteWriter writer;
  writer.raw(kSavedStateMagic).put(kSavedStateFormat, static_cast<std::uint8_t>(state.has_flown));
  writer.put(state.position.x(), state.position.y(), state.position.z());
  writer.counted(std::string(state.network.begin(), state.network.end()));
  const std::filesystem::path draft = file.string() + ".new";
  write_whole_file(draft, writer.bytes());
  flush_to_disk(draft);
  std::filesystem::rename(draft, file);
  flush_to_disk(file.parent_path());
}

}  // namespace myotis
