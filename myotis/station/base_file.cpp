#include "myotis/station/base_file.h"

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
      lock_(path_, path_.string() + ": another base is using it; stop that one, or give another folder") {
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
    check(mission);
    if (const std::size_t schema = schema_of(database); schema < kMigrations.size()) {
      database.run("BEGIN IMMEDIATE");
      migrate(database, schema);
      database.run("COMMIT");
    }
    database.run("PRAGMA journal_mode = WAL");
  } catch (const DatabaseError& error) {
    refuse_as_damaged(error.what());
  }
}

void BaseFile::check(const std::string& mission) {
  const auto refuse = [&](const std::string& why) { throw InputError(fmt::format("{}: {}", path_.string(), why)); };
  if (database_->text_of("PRAGMA application_id") != std::to_string(kBaseApplicationId)) {
    refuse("is not a Myotis base's database; move it away, or give another folder");
  }
  if (const std::size_t schema = schema_of(*database_); schema == 0 || schema > kMigrations.size()) {
    refuse(
        fmt::format("has schema {}, and this version reads 1 to {}; use a newer Myotis", schema, kMigrations.size()));
  }
  if (database_->text_of("PRAGMA integrity_check(1)") != "ok") refuse_as_damaged("it fails SQLite's integrity check");
  if (const std::string held = database_->text_of("SELECT start FROM mission"); held != mission) {
    refuse(fmt::format("holds another mission ({}); move it away, or give another folder", held));
  }
}

void BaseFile::refuse_as_damaged(std::string_view cause) const {
  throw InputError(fmt::format("{}: is damaged or no base's database ({}); move it away, or give another folder",
                               path_.string(), cause));
}

}  // namespace myotis
