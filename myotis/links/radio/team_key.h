#pragma once

#include <array>
#include <cstdint>
#include <filesystem>

#include "myotis/links/radio/secrets.h"

namespace myotis {

/// The secret that all radios of a team share.
using TeamKey = std::array<std::uint8_t, 32>;

/// Writes a new key to a file that only its owner can read. Throws InputError if the file exists.
void make_team_key_file(const std::filesystem::path& file);
/// Throws InputError.
TeamKey read_team_key_file(const std::filesystem::path& file);

}  // namespace myotis
