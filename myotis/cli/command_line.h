#pragma once

#include <string>
#include <vector>

namespace myotis {

/// Runs the program on the words after its name. Returns the exit status: 0 if the job ran, 2 for bad input, and 1
/// for any other failure.
int run_command_line(std::vector<std::string> words);

}  // namespace myotis
