// One libFuzzer program for all targets. libFuzzer passes over flags that start with "--":
//   --target=NAME   the target to run; without it, the names are printed
//   --seeds=DIR     writes that target's seeds there first
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "fuzz/fuzz_target.h"
#include "myotis/core/errors.h"

namespace myotis {
namespace {

FuzzTarget chosen_target;

std::string flag_value(std::span<char*> words, std::string_view flag) {
  for (const std::string_view word : words) {
    if (word.starts_with(flag)) return std::string(word.substr(flag.size()));
  }
  return {};
}

void choose_target(std::string_view name) {
  std::string names;
  for (const auto& group :
       {file_targets(), recording_targets(), packet_targets(), radio_targets(), mavlink_targets()}) {
    for (const FuzzTarget& target : group) {
      if (target.name == name) chosen_target = target;
      names += fmt::format("{}\n", target.name);
    }
  }
  if (chosen_target.run) return;
  fmt::print("{}{}", name.empty() ? "" : "There is no such target; give one of\n", names);
  std::exit(name.empty() ? 0 : 2);
}

/// A seed that is refused ends the program, as it would lead the search nowhere.
void write_seeds(const std::filesystem::path& folder) {
  create_directories(folder);
  int count = 0;
  for (const std::string& seed : chosen_target.seeds()) {
    chosen_target.run(seed);
    std::ofstream(folder / fmt::format("seed-{}", ++count), std::ios::binary) << seed;
  }
}

}  // namespace

std::filesystem::path file_holding(std::string_view bytes) {
  static const int kFile = memfd_create("input", 0);
  const ssize_t size = std::ssize(bytes);
  insist(pwrite(kFile, bytes.data(), size, 0) == size && ftruncate(kFile, size) == 0, "the input can be stored");
  return fmt::format("/proc/self/fd/{}", kFile);
}

void insist(bool condition, const char* promise) {
  if (condition) return;
  fmt::print(stderr, "It is not true that {}\n", promise);
  std::abort();
}

}  // namespace myotis

extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  const std::span<char*> flags(*words, *count);
  myotis::choose_target(myotis::flag_value(flags, "--target="));
  if (const std::string folder = myotis::flag_value(flags, "--seeds="); !folder.empty()) myotis::write_seeds(folder);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    myotis::chosen_target.run({reinterpret_cast<const char*>(data), size});
  } catch (const myotis::InputError& refusal) {
    myotis::insist(*refusal.what() != 0, "a refusal has a message");
  }
  return 0;
}
