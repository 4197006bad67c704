#pragma once

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

#include "myotis/io/child_process.h"
#include "myotis/io/text_file.h"
#include "tests/io/scratch_folder.h"
#include "tests/processes/small_hall.h"

namespace myotis {

/// Runs the real program, in real time, in the small hall.
class RealTime : public testing::Test {
 protected:
  std::vector<std::string> simulate_command(const std::string& scenario) const {
    return {MYOTIS_PROGRAM, "simulate", folder_.write("hall.yaml", kSmallHall + scenario),
            "--processes",  "--out",    folder_ / "run"};
  }

  /// Gives the summary.
  nlohmann::json simulate(const std::string& scenario, const std::vector<std::string>& flags = {}) const {
    std::vector<std::string> command = simulate_command(scenario);
    command.insert(command.end(), flags.begin(), flags.end());
    EXPECT_TRUE(ChildProcess(command, folder_ / "output").succeeds()) << text("output");
    return nlohmann::json::parse(text("run/summary.json"));
  }

  std::string text(const std::string& file) const {
    return exists(folder_ / file) ? read_file_bytes(folder_ / file) : "";
  }

  static bool comes_true(const std::function<bool()>& condition) {
    for (int tries = 0; tries < 2400 && !condition(); ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return condition();
  }

  int children_alive() const {
    int count = 0;
    for (const auto& process : std::filesystem::directory_iterator("/proc")) {
      std::ostringstream words;
      words << std::ifstream(process.path() / "cmdline").rdbuf();
      std::error_code gone;
      words << read_symlink(process.path() / "cwd", gone);
      count += words.str().find(folder_ / "run/processes") != std::string::npos ? 1 : 0;
    }
    return count;
  }

  /// One of those that `fly` writes at its exit; empty if it has not.
  std::string exit_file_of_uav1(const std::string& name) const {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_ / "run/processes/uav1")) {
      if (entry.path().filename() == name) return read_file_bytes(entry);
    }
    return {};
  }

  nlohmann::json timing_of_uav1() const { return nlohmann::json::parse(exit_file_of_uav1("timing.json")); }

  /// When the pilot of uav`number` first noted `event`, after `after_s`; NaN if never.
  double time_of(const std::string& event, int number = 1, double after_s = 0) const {
    std::istringstream notes(text("run/processes/uav" + std::to_string(number) + "/pilot.txt"));
    for (std::string line; std::getline(notes, line);) {
      if (line.ends_with(" s  " + event) && std::stod(line) > after_s) return std::stod(line);
    }
    return NAN;
  }

  ScratchFolder folder_;
};

}  // namespace myotis
