#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace myotis {

class DatabaseError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A connection to an SQLite file. Every failure throws DatabaseError with SQLite's own words.
class Database {
 public:
  using Value = std::variant<std::nullptr_t, std::int64_t, double, std::string_view, std::span<const std::uint8_t>>;

  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}

    std::int64_t integer(int column) const;
    double real(int column) const;
    /// Both are empty for NULL.
    std::string text(int column) const;
    std::vector<std::uint8_t> blob(int column) const;

   private:
    sqlite3_stmt* statement_;
  };

  explicit Database(const std::filesystem::path& file);

  /// A copy in memory, as of one moment, of a file that another program may be writing. It leaves no trace there.
  static Database copy_of(const std::filesystem::path& file);

  /// One statement, with a value for each `?`.
  void run(const std::string& sql, std::initializer_list<Value> values = {},
           const std::function<void(const Row&)>& each_row = {});
  /// Any number of statements.
  void run_script(const std::string& sql);
  /// Of the first column of the last row.
  std::string text_of(const std::string& sql);

 private:
  Database(const std::string& name, int flags);

  void check(int status) const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace myotis
