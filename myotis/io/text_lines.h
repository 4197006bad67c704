#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

namespace myotis {

/// A text file's lines as UTF-8, one at a time, whether it was saved with a byte-order mark, as UTF-16, or with another
/// system's line ends. All text is decoded here. Throws InputError.
class TextLines {
 public:
  TextLines(const std::filesystem::path& file, std::uint64_t max_bytes);

  /// Without its line end, and valid until the next call. Nothing at the end.
  std::optional<std::string_view> next();
  /// All lines that are left, each ended by "\n".
  std::string rest();

  /// "FILE:LINE" of the last line given.
  std::string where() const;

 private:
  enum class Encoding { kUtf8, kUtf16LittleEndian, kUtf16BigEndian };

  /// A byte of UTF-8 or a unit of UTF-16; EOF at the end.
  int next_unit();
  void append(int unit);

  std::string file_;
  std::filebuf bytes_;
  Encoding encoding_ = Encoding::kUtf8;
  std::string line_;
  std::size_t line_number_ = 0;
  bool after_return_ = false;
};

/// For formats that have a text and a binary form: the bytes as they are, unless they need decoding as text.
std::string read_text_or_binary_file(const std::filesystem::path& file);

}  // namespace myotis
