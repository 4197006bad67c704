#include <fmt/format.h>
#include <sqlite3.h>

#include <map>
#include <utility>

#include "myotis/io/input_limits.h"
#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

/// Unless a recorder left a write-ahead log, the file is opened so that nothing is written beside it.
std::string sqlite_uri(const std::filesystem::path& file) {
  std::string uri = "file:";
  for (const unsigned char letter : file.string()) uri += fmt::format("%{:02x}", letter);
  return uri + (std::filesystem::is_regular_file(file.string() + "-wal") ? "" : "?immutable=1");
}

class SqliteBag final : public BagFile {
 public:
  SqliteBag(const std::filesystem::path& file, const std::string& only_topic) {
    sqlite3* database = nullptr;
    sqlite3_open_v2(sqlite_uri(file).c_str(), &database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, nullptr);
    database_.reset(database);
    if (!database_) throw std::bad_alloc();
    bound_work(file);
    // Lets a file be read that is shorter than its header says.
    sqlite3_exec(database, "PRAGMA writable_schema = ON", nullptr, nullptr, nullptr);

    select("page_size FROM pragma_page_size");
    ends_within_page_ = step() && std::filesystem::file_size(file) % std::max<std::int64_t>(integer(0), 1) != 0;
    for (select("id, name, type, serialization_format FROM topics"); step();) {
      const BagTopic topic{std::string(bytes(1)), short_type_name(bytes(2)), std::string(bytes(3))};
      if (only_topic.empty() || topic.name == only_topic) topics_[integer(0)] = topic;
    }
    std::string ids;
    for (const auto& [id, topic] : topics_) ids += fmt::format("{}{}", ids.empty() ? "" : ",", id);
    select(fmt::format("topic_id, timestamp, data FROM messages WHERE topic_id IN ({}) ORDER BY id", ids));
  }

  std::optional<BagMessage> next() override {
    if (step()) return BagMessage{&topics_[integer(0)], time_of_nanoseconds(integer(1)), bytes(2)};
    if (std::exchange(ends_within_page_, false)) throw DamagedData("it is cut short, as by a power loss");
    return std::nullopt;
  }

 private:
  /// A database can hold programs, as views and computed columns, and pages that refer to each other. Real rows take
  /// no more room than the file has, and few steps for each of its bytes.
  void bound_work(const std::filesystem::path& file) {
    constexpr int kStepsPerCall = 1000;
    constexpr std::uint64_t kStepsPerByte = 10;
    const std::filesystem::path log = file.string() + "-wal";
    const std::uint64_t size = file_size(file) + (is_regular_file(log) ? file_size(log) : 0) + kMebibyte;
    sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr);
    sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
    sqlite3_limit(database_.get(), SQLITE_LIMIT_LENGTH, static_cast<int>(std::min(size, kMaxBagRecordBytes)));
    calls_left_ = static_cast<std::int64_t>(size * kStepsPerByte / kStepsPerCall);
    const auto must_stop = [](void* left) { return --*static_cast<std::int64_t*>(left) < 0 ? 1 : 0; };
    sqlite3_progress_handler(database_.get(), kStepsPerCall, must_stop, &calls_left_);
  }

  [[noreturn]] void fail() {
    const std::string cause = fmt::format("it is cut short or no ROS 2 bag ({})", sqlite3_errmsg(database_.get()));
    rows_.reset();
    throw DamagedData(cause);
  }

  void select(const std::string& what) {
    sqlite3_stmt* rows = nullptr;
    if (sqlite3_prepare_v2(database_.get(), ("SELECT " + what).c_str(), -1, &rows, nullptr) != SQLITE_OK) fail();
    rows_.reset(rows);
  }

  bool step() {
    const int status = rows_ ? sqlite3_step(rows_.get()) : SQLITE_DONE;
    if (status == SQLITE_ROW) return true;
    if (status != SQLITE_DONE) fail();
    rows_.reset();
    return false;
  }

  std::int64_t integer(int column) const { return sqlite3_column_int64(rows_.get(), column); }

  std::string_view bytes(int column) const {
    const auto* first = static_cast<const char*>(sqlite3_column_blob(rows_.get(), column));
    return {first, static_cast<std::size_t>(sqlite3_column_bytes(rows_.get(), column))};
  }

  std::int64_t calls_left_ = 0;
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> database_{nullptr, sqlite3_close};
  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> rows_{nullptr, sqlite3_finalize};
  std::map<std::int64_t, BagTopic> topics_;
  bool ends_within_page_ = false;
};

}  // namespace

std::unique_ptr<BagFile> open_sqlite_bag(const std::filesystem::path& file, const std::string& only_topic) {
  return std::make_unique<SqliteBag>(file, only_topic);
}

}  // namespace myotis
