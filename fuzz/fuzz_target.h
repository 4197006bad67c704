#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace myotis {

struct FuzzTarget {
  std::string_view name;
  /// May throw InputError. Any other exception is a finding.
  std::function<void(std::string_view input)> run;
  /// Valid inputs to start from. The working folder is the repository's.
  std::function<std::vector<std::string>()> seeds;
};

std::vector<FuzzTarget> file_targets();
std::vector<FuzzTarget> recording_targets();
std::vector<FuzzTarget> packet_targets();
std::vector<FuzzTarget> radio_targets();
std::vector<FuzzTarget> mavlink_targets();

/// A file in memory that holds `bytes` until the next call.
std::filesystem::path file_holding(std::string_view bytes);

/// Makes a finding of a broken promise.
void insist(bool condition, const char* promise);

inline std::span<const std::uint8_t> as_unsigned(std::string_view bytes) {
  return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

inline std::string as_text(std::span<const std::uint8_t> bytes) { return {bytes.begin(), bytes.end()}; }

}  // namespace myotis
