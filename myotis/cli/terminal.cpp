#include "myotis/cli/terminal.h"

#include <unistd.h>

#include <iostream>

namespace myotis {
namespace {

bool quiet_was_asked_for = false;

}  // namespace

void set_quiet(bool quiet) { quiet_was_asked_for = quiet; }
bool is_quiet() { return quiet_was_asked_for; }
void print_warning(const std::string& text) { std::cerr << "warning: " + text + "\n"; }

bool shows_progress() { return !is_quiet() && isatty(STDERR_FILENO) != 0; }

ProgressLine::~ProgressLine() { show(""); }

void ProgressLine::show(const std::string& text) const {
  if (shown_) std::cerr << "\r" + text + "\033[K";
}

}  // namespace myotis
