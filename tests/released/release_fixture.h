#pragma once

#include "myotis/cli/command_line.h"
#include "tests/io/scratch_folder.h"
#include "tests/released/documents.h"

namespace myotis {

/// Works on a copy of the files of release 0.1, as some commands write beside them.
class Release01 : public testing::Test {
 protected:
  Release01() { copy("tests/released/0.1", folder_ / "0.1", std::filesystem::copy_options::recursive); }

  std::string file(const std::string& name) const { return folder_ / "0.1" / name; }
  std::string text(const std::string& name) const { return read_text_file(file(name)); }

  /// The exit status.
  int run(const std::vector<std::string>& words) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = run_command_line(words);
    output_ = testing::internal::GetCapturedStdout();
    errors_ = testing::internal::GetCapturedStderr();
    return status;
  }

  ScratchFolder folder_;
  std::string output_;
  std::string errors_;
};

}  // namespace myotis
