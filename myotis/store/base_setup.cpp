#include <fmt/format.h>

#include "myotis/io/input_limits.h"
#include "myotis/store/base_store.h"

// The table `setup`, from which a briefing is made without the base's config.
namespace myotis {
namespace {

std::vector<std::pair<std::string, double*>> stored_numbers_of(StationConfig& config) {
  std::vector<std::pair<std::string, double*>> numbers;
  for (int axis = 0; axis < 3; ++axis) {
    numbers.emplace_back(fmt::format("position.{}", axis), &config.position[axis]);
    numbers.emplace_back(fmt::format("origin.{}", axis), &config.base.site.origin[axis]);
  }
  for (const Field& field : config.base.settings.fields()) {
    if (double* const* number = std::get_if<double*>(&field.value)) {
      numbers.emplace_back(fmt::format("settings.{}", field.name), *number);
    }
  }
  return numbers;
}

std::string key_of_name(std::size_t uav) { return fmt::format("uavs.{}.name", uav); }

}  // namespace

void BaseStore::save_config(const StationConfig& config) try {
  Database& database = file_.database();
  const auto put = [&](const std::string& key, Database::Value value) {
    database.run("REPLACE INTO setup VALUES (?, ?)", {key, value});
  };
  database.run("BEGIN IMMEDIATE");
  put("title", config.title);
  for (std::size_t uav = 0; uav < config.uav_names.size(); ++uav) put(key_of_name(uav), config.uav_names[uav]);
  StationConfig copy = config;
  for (const auto& [key, number] : stored_numbers_of(copy)) put(key, *number);
  database.run("COMMIT");
} catch (const DatabaseError& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", file_.path().string(), error.what()));
}

StationConfig BaseStore::saved_config() try {
  Database& database = file_.database();
  const auto get = [&](const std::string& key, const std::function<void(const Database::Row&)>& take) {
    database.run("SELECT value FROM setup WHERE key = ?", {key}, take);
  };
  StationConfig config{.title = database.text_of("SELECT start FROM mission")};
  get("title", [&](const Database::Row& row) { config.title = row.text(0); });
  for (std::size_t uav = 0; uav == config.uav_names.size(); ++uav) {
    get(key_of_name(uav), [&](const Database::Row& row) { config.uav_names.push_back(row.text(0)); });
  }
  config.base.uav_count = std::max(static_cast<int>(config.uav_names.size()), 1);
  for (const auto& [key, number] : stored_numbers_of(config)) {
    get(key, [to = number](const Database::Row& row) { *to = row.real(0); });
    if (!(std::abs(*number) <= kMaxGridCoordinateM)) throw DatabaseError(key + " makes no sense");
  }
  return config;
} catch (const DatabaseError& error) {
  file_.refuse_as_damaged(error.what());
}

Time BaseStore::last_saved() try {
  double time_s = 0;
  // A file of schema 1 has no such row.
  file_.database().run(
      "SELECT max(time_s) FROM (SELECT value AS time_s FROM setup WHERE key = 'saved_s' "
      "UNION SELECT time_s FROM commands UNION SELECT time_s FROM reports)",
      {}, [&](const Database::Row& row) { time_s = row.real(0); });
  return time_at(std::clamp(time_s, 0.0, kMaxScenarioTimeS));
} catch (const DatabaseError& error) {
  file_.refuse_as_damaged(error.what());
}

}  // namespace myotis
