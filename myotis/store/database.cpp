#include "myotis/store/database.h"

#include <fmt/format.h>
#include <sqlite3.h>

namespace myotis {
namespace {

struct ValueBinder {
  sqlite3_stmt* statement;
  int index;

  int operator()(std::nullptr_t) const { return sqlite3_bind_null(statement, index); }
  int operator()(std::int64_t value) const { return sqlite3_bind_int64(statement, index, value); }
  int operator()(double value) const { return sqlite3_bind_double(statement, index, value); }
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, text.data(), text.size(), nullptr, SQLITE_UTF8);
  }
  int operator()(std::span<const std::uint8_t> bytes) const {
    return sqlite3_bind_blob64(statement, index, bytes.data(), bytes.size(), nullptr);
  }
};

}  // namespace

std::int64_t Database::Row::integer(int column) const { return sqlite3_column_int64(statement_, column); }
double Database::Row::real(int column) const { return sqlite3_column_double(statement_, column); }

std::string Database::Row::text(int column) const {
  const std::vector<std::uint8_t> bytes = blob(column);
  return {bytes.begin(), bytes.end()};
}

std::vector<std::uint8_t> Database::Row::blob(int column) const {
  const auto* bytes = static_cast<const std::uint8_t*>(sqlite3_column_blob(statement_, column));
  return {bytes, bytes + sqlite3_column_bytes(statement_, column)};
}

Database::Database(const std::filesystem::path& file)
    : Database(std::filesystem::absolute(file).string(), SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE) {}

Database Database::copy_of(const std::filesystem::path& file) {
  std::string uri = "file:";
  for (const unsigned char letter : std::filesystem::absolute(file).string()) uri += fmt::format("%{:02X}", letter);
  // Without a log beside it nobody is writing, and SQLite need not make one.
  if (!std::filesystem::exists(file.string() + "-wal")) uri += "?immutable=1";
  const Database source(uri, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
  Database copy(":memory:", SQLITE_OPEN_READWRITE);
  sqlite3_backup* backup = sqlite3_backup_init(copy.connection_.get(), "main", source.connection_.get(), "main");
  if (backup == nullptr) throw DatabaseError(sqlite3_errmsg(copy.connection_.get()));
  const int status = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (status != SQLITE_DONE) throw DatabaseError(sqlite3_errstr(status));
  return copy;
}

Database::Database(const std::string& name, int flags) : connection_(nullptr, sqlite3_close) {
  constexpr int kPatienceMs = 5000;
  sqlite3* connection = nullptr;
  const int status = sqlite3_open_v2(name.c_str(), &connection, flags, nullptr);
  connection_.reset(connection);
  check(status);
  sqlite3_busy_timeout(connection, kPatienceMs);
}

void Database::check(int status) const {
  if (status != SQLITE_OK && status != SQLITE_DONE) throw DatabaseError(sqlite3_errmsg(connection_.get()));
}

void Database::run(const std::string& sql, std::initializer_list<Value> values,
                   const std::function<void(const Row&)>& each_row) {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &statement, nullptr));
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
  int index = 0;
  for (const Value& value : values) check(std::visit(ValueBinder{statement, ++index}, value));
  int status = sqlite3_step(statement);
  for (; status == SQLITE_ROW; status = sqlite3_step(statement)) {
    if (each_row) each_row(Row(statement));
  }
  check(status);
}

void Database::run_script(const std::string& sql) {
  check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::string Database::text_of(const std::string& sql) {
  std::string text;
  run(sql, {}, [&](const Row& row) { text = row.text(0); });
  return text;
}

}  // namespace myotis
