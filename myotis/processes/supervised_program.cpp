#include "myotis/processes/supervised_program.h"

#include <fmt/format.h>

#include <thread>

#include "myotis/io/text_file.h"

namespace myotis {

std::filesystem::path SupervisedProgram::output_file() const { return folder_ / fmt::format("output-{}.txt", lives_); }
std::string SupervisedProgram::output() const { return read_file_bytes(output_file()); }

void SupervisedProgram::start(const std::vector<std::string>& command) {
  ++lives_;
  process_.emplace(command, output_file());
}

void SupervisedProgram::ask_to_stop() {
  if (process_) process_->ask_to_stop();
}

void SupervisedProgram::await_stop() {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  ask_to_stop();
  while (process_ && !process_->has_ended() && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  kill();
}

std::optional<std::string> SupervisedProgram::failure() {
  if (!process_ || !process_->has_ended()) return std::nullopt;
  const std::string text = output();
  std::string_view last_line;
  for (std::string_view rest = text; !rest.empty();) last_line = take_until(rest, '\n');
  return fmt::format("{}: its process ended with {}: {}", output_file().string(), process_->ending(), last_line);
}

}  // namespace myotis
