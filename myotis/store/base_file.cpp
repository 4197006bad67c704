#include "myotis/store/base_file.h"

#include <fmt/format.h>

#include <array>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

/// "MYOT".
constexpr int kBaseApplicationId = 0x4d594f54;

// docs/base.md explains the tables. Each `record` is in the radio's wire format.
// Item i takes a database from schema i to schema i + 1. One that was released is never changed.
constexpr std::array kMigrations{R"(
CREATE TABLE mission (start TEXT NOT NULL);
CREATE TABLE hypotheses (id INTEGER PRIMARY KEY, uav INTEGER, number INTEGER, version INTEGER, record BLOB,
                         class TEXT, x REAL, y REAL, z REAL, confidence REAL, UNIQUE (uav, number));
CREATE TABLE pictures (uav INTEGER, number INTEGER, version INTEGER, record BLOB, UNIQUE (uav, number));
CREATE TABLE statuses (uav INTEGER, number INTEGER, version INTEGER, record BLOB);
CREATE TABLE maps (uav INTEGER PRIMARY KEY, version INTEGER, record BLOB);
CREATE TABLE commands (id INTEGER PRIMARY KEY, time_s REAL, uav INTEGER, number INTEGER, record BLOB, description TEXT);
CREATE TABLE acknowledgements (uav INTEGER, number INTEGER, version INTEGER, record BLOB, UNIQUE (uav, number));
CREATE TABLE verdicts (id INTEGER PRIMARY KEY, time_s REAL, hypotheses TEXT, verdict TEXT, class TEXT,
                       reports_before INTEGER);
CREATE TABLE reports (id INTEGER PRIMARY KEY, time_s REAL, hypotheses TEXT, class TEXT, x REAL, y REAL, z REAL,
                      reporter TEXT, result TEXT);
)",
                                 R"(
CREATE TABLE documents (topic INTEGER, owner INTEGER, number INTEGER, version INTEGER, content BLOB,
                        UNIQUE (topic, owner, number));
CREATE TABLE events (id INTEGER PRIMARY KEY, time_s REAL, kind TEXT, subject INTEGER, value TEXT, text TEXT,
                     alarm INTEGER, acknowledged INTEGER);
CREATE TABLE setup (key TEXT PRIMARY KEY, value);
ALTER TABLE verdicts ADD confirmed INTEGER DEFAULT 0;
ALTER TABLE verdicts ADD note TEXT DEFAULT '';
)"};

/// Call within a transaction.
void migrate(Database& database, std::size_t from_schema) {
  for (const char* script : std::span(kMigrations).subspan(from_schema)) database.run_script(script);
  database.run(fmt::format("PRAGMA user_version = {}", kMigrations.size()));
}

std::size_t schema_of(Database& database) {
  return std::strtoull(database.text_of("PRAGMA user_version").c_str(), nullptr, 10);
}

}  // namespace

BaseFile::BaseFile(std::filesystem::path path, const std::string& mission)
    : path_(std::move(path)),
      lock_(std::in_place, path_,
            path_.string() + ": another base is using it; stop that one, or give another folder") {
  const bool is_new = is_regular_file(path_) && std::filesystem::is_empty(path_);
  try {
    Database& database = database_.emplace(path_);
    database.run("PRAGMA synchronous = FULL");
    // SQLite takes a file of one byte for an empty one.
    if (database.text_of("PRAGMA page_count") == "0" && std::filesystem::file_size(path_) == 0) {
      database.run_script(fmt::format("BEGIN; PRAGMA application_id = {}", kBaseApplicationId));
      migrate(database, 0);
      database.run("INSERT INTO mission VALUES (?)", {mission});
      database.run("COMMIT");
    }
    check();
    if (const std::string held = database.text_of("SELECT start FROM mission"); held != mission) {
      throw InputError(
          fmt::format("{}: holds another mission ({}); move it away, or give another folder", path_.string(), held));
    }
    bring_up_to_date();
    database.run("PRAGMA journal_mode = WAL");
  } catch (const DatabaseError& error) {
    if (is_new) throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), error.what()));
    refuse_as_damaged(error.what());
  }
}

BaseFile::BaseFile(std::filesystem::path path, Copy) : path_(std::move(path)) {
  if (!is_regular_file(path_)) refuse_as_damaged("it is no ordinary file");
  try {
    database_.emplace(Database::copy_of(path_));
    check();
    bring_up_to_date();
  } catch (const DatabaseError& error) {
    refuse_as_damaged(error.what());
  }
}

void BaseFile::check() {
  const auto refuse = [&](const std::string& why) { throw InputError(fmt::format("{}: {}", path_.string(), why)); };
  if (database_->text_of("PRAGMA application_id") != std::to_string(kBaseApplicationId)) {
    refuse("is not a Myotis base's database; move it away, or give another folder");
  }
  if (const std::size_t schema = schema_of(*database_); schema == 0 || schema > kMigrations.size()) {
    refuse(
        fmt::format("has schema {}, and this version reads 1 to {}; use a newer Myotis", schema, kMigrations.size()));
  }
  if (database_->text_of("PRAGMA integrity_check(1)") != "ok") refuse_as_damaged("it fails SQLite's integrity check");
}

void BaseFile::bring_up_to_date() {
  const std::size_t schema = schema_of(*database_);
  if (schema == kMigrations.size()) return;
  database_->run("BEGIN IMMEDIATE");
  migrate(*database_, schema);
  database_->run("COMMIT");
}

void BaseFile::refuse_as_damaged(std::string_view cause) const {
  throw InputError(fmt::format("{}: is damaged or no base's database ({}); move it away, or give another folder",
                               path_.string(), cause));
}

}  // namespace myotis
