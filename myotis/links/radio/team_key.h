#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace myotis {

/// The secret that all radios of a team share.
using TeamKey = std::array<std::uint8_t, 32>;

/// Writes a new key to a file that only its owner can read. Throws InputError if the file exists.
void make_team_key_file(const std::filesystem::path& file);
/// Throws InputError.
TeamKey read_team_key_file(const std::filesystem::path& file);

/// From the system's generator: for secrets, never for what must repeat.
void fill_with_secret_bytes(std::span<std::uint8_t> bytes);
/// The file appears whole or not at all, and only its owner can read it. Throws InputError if it exists.
void write_secret_file(const std::filesystem::path& file, std::string_view text);

}  // namespace myotis
