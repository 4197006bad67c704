#pragma once

#include <fmt/format.h>

#include <string>

// What the commands tell the person who started them. `--quiet` leaves only warnings and errors.
namespace myotis {

void set_quiet(bool quiet);
bool is_quiet();

/// Prints to standard output, unless quiet.
template <class... Values>
void say(fmt::format_string<Values...> format, Values&&... values) {
  if (!is_quiet()) fmt::print(format, std::forward<Values>(values)...);
}

/// Prints a line to standard error, even if quiet.
void print_warning(const std::string& text);

/// True if standard error is a terminal, unless quiet.
bool shows_progress();

/// One line that is rewritten in place, and erased at the end. It writes nothing unless shows_progress().
class ProgressLine {
 public:
  ProgressLine() = default;
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(const std::string& text) const;

 private:
  bool shown_ = shows_progress();
};

}  // namespace myotis
