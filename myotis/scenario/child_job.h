#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace myotis {

/// Runs `job` in a copy of this process, for libraries that bad input can crash. Gives what it returns, or nothing if
/// it died. An InputError of its is thrown here.
std::optional<std::string> run_in_child(const std::function<std::string()>& job);

/// For such a job: from now on this process may take `bytes` more memory, and `cpu_s` of CPU time in all.
void limit_this_process(std::uint64_t bytes, std::uint64_t cpu_s);

}  // namespace myotis
