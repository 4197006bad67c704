#pragma once

#include <stdexcept>

namespace myotis {

/// The user's input is at fault (exit status 2). The message names the file, the line where there is one, the cause
/// and the cure: "FILE:LINE: cause; cure".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace myotis
