#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace myotis {

/// Needed before libsodium's ciphers are used. Any thread may call it, at any time.
void start_sodium();

/// From the system's generator: for secrets, never for what must repeat.
void fill_with_secret_bytes(std::span<std::uint8_t> bytes);
std::uint64_t secret_number();

/// The file appears whole or not at all, and only its owner can read it. Throws InputError if it exists.
void write_secret_file(const std::filesystem::path& file, std::string_view text);

}  // namespace myotis
