#include "myotis/io/input_guard.h"

#include <algorithm>
#include <utility>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

thread_local InputGuard* active_input_guard = nullptr;

}  // namespace

InputGuard::InputGuard() : outer_(std::exchange(active_input_guard, this)) {}

InputGuard::~InputGuard() { active_input_guard = outer_; }

void InputGuard::note(const std::filesystem::path& input) {
  if (active_input_guard == nullptr) return;
  std::error_code missing;
  std::filesystem::path file = std::filesystem::canonical(input, missing);
  if (!missing) active_input_guard->inputs_.insert(std::move(file));
}

void InputGuard::check(const std::filesystem::path& output) {
  if (active_input_guard == nullptr) return;
  std::error_code missing;
  const std::filesystem::path target = std::filesystem::canonical(output, missing);
  // What lies in a folder sorts straight after it.
  const auto input = active_input_guard->inputs_.lower_bound(target);
  if (missing || input == active_input_guard->inputs_.end()) return;
  if (std::mismatch(target.begin(), target.end(), input->begin(), input->end()).first != target.end()) return;
  throw InputError(output.string() + (*input == target ? ": is" : ": holds") +
                   " an input, which the output would replace; give another --out");
}

}  // namespace myotis
