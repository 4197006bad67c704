#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace myotis {

/// A whole file. Throws InputError if it cannot be read.
std::string read_file_bytes(const std::filesystem::path& file);

/// A text file as UTF-8 with "\n" between lines, whether it was saved with a byte-order mark, as UTF-16, or with
/// another system's line ends. All text input comes through here.
std::string read_text_file(const std::filesystem::path& file);

/// Whether a text file lacks its last line end, as one does whose writer was stopped.
bool ends_within_a_line(const std::filesystem::path& file);

/// The file that `name` means in a file of `folder`; Windows' backslashes are understood.
std::filesystem::path path_from(const std::filesystem::path& folder, std::string name);

/// Takes the text up to the first `separator` off `text`, and the separator too.
std::string_view take_until(std::string_view& text, char separator);
std::vector<std::string_view> split_words(std::string_view line);
/// Without the spaces, no-break ones too, at its ends.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// Nothing unless all of `text` is one number. "nan" and "inf" are numbers.
std::optional<double> parse_number(std::string_view text);

}  // namespace myotis
