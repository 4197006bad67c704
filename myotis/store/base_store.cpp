#include "myotis/store/base_store.h"

#include <fmt/format.h>

#include "myotis/base/verdict_names.h"
#include "myotis/comms/message_layouts.h"
#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

using StoredRow = Database::Row;

/// Commands are saved with their times, and receipts follow from the hypotheses.
const std::map<RecordKind, std::string> kRecordTables{{RecordKind::kAcknowledgement, "acknowledgements"},
                                                      {RecordKind::kArtifact, "hypotheses"},
                                                      {RecordKind::kStatus, "statuses"},
                                                      {RecordKind::kPicture, "pictures"}};

std::int64_t stored_count(std::size_t count) { return static_cast<std::int64_t>(count); }

std::int64_t stored_flag(bool flag) { return flag ? 1 : 0; }

/// The ids of hypotheses, with spaces between them.
std::string stored_members(std::vector<std::size_t> members) {
  for (std::size_t& member : members) ++member;
  return fmt::to_string(fmt::join(members, " "));
}

template <typename T>
T understood(std::optional<T> value) {
  if (!value) throw DatabaseError("a row holds a value that makes no sense");
  return *value;
}

std::vector<std::size_t> members_in(const std::string& text) {
  std::vector<std::size_t> members;
  for (const std::string_view word : split_words(text)) {
    members.push_back(std::strtoull(std::string(word).c_str(), nullptr, 10) - 1);
  }
  return members;
}

template <typename Enum>
Enum enumerator_named(std::span<const std::string_view> names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  return static_cast<Enum>(understood(found == names.end() ? std::nullopt : std::optional(found - names.begin())));
}

Holdings load_holdings(Database& database) {
  Holdings holdings;
  for (const auto& table : kRecordTables) {
    const std::string query = fmt::format("SELECT uav, number, version, record FROM {} ORDER BY rowid", table.second);
    database.run(query, {}, [&](const StoredRow& row) {
      const RecordKey key{table.first, static_cast<NodeId>(row.integer(0)), static_cast<std::uint16_t>(row.integer(1))};
      holdings.records.push_back({key, static_cast<std::uint32_t>(row.integer(2)), row.blob(3)});
      // Later hypotheses would get other ids.
      if (key.kind == RecordKind::kArtifact) understood(from_wire<Hypothesis>(row.blob(3)));
    });
  }
  database.run("SELECT uav, version, record FROM maps", {}, [&](const StoredRow& row) {
    holdings.maps.push_back(
        {static_cast<NodeId>(row.integer(0)), static_cast<std::uint32_t>(row.integer(1)), row.blob(2)});
  });
  const std::string query = "SELECT topic, owner, number, version, content FROM documents ORDER BY version";
  database.run(query, {}, [&](const StoredRow& row) {
    holdings.documents.push_back(std::make_shared<const Document>(
        Document{static_cast<Topic>(row.integer(0)), static_cast<NodeId>(row.integer(1)),
                 static_cast<std::uint32_t>(row.integer(2)), static_cast<std::uint32_t>(row.integer(3)), row.blob(4)}));
  });
  return holdings;
}

std::vector<SentCommand> load_commands(Database& database) {
  std::vector<SentCommand> commands;
  database.run("SELECT time_s, uav, number, record FROM commands ORDER BY id", {}, [&](const StoredRow& row) {
    commands.push_back(
        {time_at(row.real(0)), static_cast<NodeId>(row.integer(1)), understood(from_wire<Command>(row.blob(3)))});
    commands.back().command.sequence = static_cast<std::uint16_t>(row.integer(2));
  });
  return commands;
}

std::vector<Ruling> load_rulings(Database& database) {
  std::vector<Ruling> rulings;
  const std::string query =
      "SELECT time_s, hypotheses, verdict, class, reports_before, confirmed, note FROM verdicts ORDER BY id";
  database.run(query, {}, [&](const StoredRow& row) {
    rulings.push_back({time_at(row.real(0)), members_in(row.text(1)),
                       enumerator_named<Verdict>(kVerdictNames, row.text(2)), artifact_class_named(row.text(3)),
                       static_cast<std::size_t>(row.integer(4)), row.integer(5) != 0, row.text(6)});
  });
  return rulings;
}

std::vector<PastReport> load_reports(Database& database) {
  std::vector<PastReport> reports;
  const std::string query = "SELECT time_s, hypotheses, class, x, y, z, reporter, result FROM reports ORDER BY id";
  database.run(query, {}, [&](const StoredRow& row) {
    const ArtifactReport report{understood(artifact_class_named(row.text(2))), {row.real(3), row.real(4), row.real(5)}};
    reports.push_back({{report, {.members = members_in(row.text(1))}},
                       time_at(row.real(0)),
                       row.text(6) == reporter_name(true),
                       enumerator_named<ReportResult>(kReportResultNames, row.text(7))});
  });
  return reports;
}

}  // namespace

Holdings BaseStore::restore(Time now, BaseStation& base) try {
  Database& database = file_.database();
  Holdings holdings = load_holdings(database);
  base.restore(now, holdings, load_commands(database), load_rulings(database), load_reports(database));
  commands_saved_ = base.commands().size();
  rulings_saved_ = base.rulings().size();
  reports_saved_ = base.reports().size();
  base.on_report_result(ReportResult::kUnknown);
  return holdings;
} catch (const std::runtime_error& error) {
  file_.refuse_as_damaged(error.what());
}

std::vector<BaseEvent> BaseStore::events() try {
  std::vector<BaseEvent> events;
  const std::string query = "SELECT time_s, kind, subject, value, text, alarm, acknowledged FROM events ORDER BY id";
  file_.database().run(query, {}, [&](const StoredRow& row) {
    events.push_back({time_at(row.real(0)), row.text(1), static_cast<std::size_t>(row.integer(2)), row.text(3),
                      row.text(4), row.integer(5) != 0, row.integer(6) != 0});
  });
  return events;
} catch (const DatabaseError& error) {
  file_.refuse_as_damaged(error.what());
}

Holdings BaseStore::save(Time now, BaseStation& base, OperatorLog& log) try {
  const std::vector<std::size_t> changed_events = log.take_changed();
  Holdings changes = base.take_changes();
  const auto has_result = [](const PastReport& report) { return report.result != ReportResult::kPending; };
  const auto results = static_cast<std::size_t>(std::ranges::count_if(base.reports(), has_result));
  if (changes.empty() && changed_events.empty() && commands_saved_ == base.commands().size() &&
      rulings_saved_ == base.rulings().size() && reports_saved_ == base.reports().size() && results_saved_ == results) {
    return changes;
  }
  Database& database = file_.database();
  database.run("BEGIN IMMEDIATE");
  for (const RadioRecord& record : changes.records) save_record(record);
  for (const EncodedMap& map : changes.maps) {
    database.run("REPLACE INTO maps VALUES (?, ?, ?)", {map.uav, map.version, map.bytes});
  }
  for (const SharedDocument& document : changes.documents) {
    database.run("REPLACE INTO documents VALUES (?, ?, ?, ?, ?)",
                 {static_cast<std::int64_t>(document->topic), document->owner, document->index, document->version,
                  document->bytes});
  }
  save_decisions(base);
  for (const std::size_t id : changed_events) {
    const BaseEvent& event = log.events()[id - 1];
    database.run("REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                 {stored_count(id), seconds(event.time), event.kind, stored_count(event.subject), event.value,
                  event.text, stored_flag(event.is_alarm), stored_flag(event.acknowledged)});
  }
  database.run("REPLACE INTO setup VALUES ('saved_s', ?)", {seconds(now)});
  database.run("COMMIT");
  results_saved_ = results;
  return changes;
} catch (const DatabaseError& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", file_.path().string(), error.what()));
}

void BaseStore::save_record(const RadioRecord& record) {
  const auto& [kind, uav, index] = record.key;
  if (kind == RecordKind::kArtifact) {
    const auto hypothesis = from_wire<Hypothesis>(record.payload);
    if (!hypothesis || uav == kBaseId) return;
    const Vec3& at = hypothesis->position;
    // The row keeps its id, which is one more than the hypothesis's place.
    file_.database().run(
        "REPLACE INTO hypotheses VALUES ((SELECT id FROM hypotheses WHERE uav = ?1 AND number = ?2), "
        "?1, ?2, ?, ?, ?, ?, ?, ?, ?)",
        {uav, index, record.version, record.payload, name_of(hypothesis->kind()), at.x(), at.y(), at.z(),
         hypothesis->confidence});
  } else if (kRecordTables.contains(kind)) {
    file_.database().run(fmt::format("REPLACE INTO {} VALUES (?, ?, ?, ?)", kRecordTables.at(kind)),
                         {uav, index, record.version, record.payload});
  }
}

void BaseStore::save_decisions(const BaseStation& base) {
  Database& database = file_.database();
  for (const SentCommand& sent : std::span(base.commands()).subspan(commands_saved_)) {
    database.run("INSERT INTO commands VALUES (NULL, ?, ?, ?, ?, ?)",
                 {seconds(sent.sent), sent.uav, sent.command.sequence, to_wire(sent.command), describe(sent.command)});
  }
  for (const Ruling& ruling : std::span(base.rulings()).subspan(rulings_saved_)) {
    const Database::Value kind = ruling.corrected_class ? name_of(*ruling.corrected_class) : Database::Value();
    database.run("INSERT INTO verdicts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                 {seconds(ruling.time), stored_members(ruling.members), name_of(ruling.verdict), kind,
                  stored_count(ruling.reports_before), stored_flag(ruling.confirmed), ruling.note});
  }
  for (std::size_t i = results_saved_; i < base.reports().size(); ++i) {
    const PastReport& past = base.reports()[i];
    const auto& [kind, at] = past.candidate.report;
    database.run("REPLACE INTO reports VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 {stored_count(i + 1), seconds(past.time), stored_members(past.candidate.evidence.members),
                  name_of(kind), at.x(), at.y(), at.z(), reporter_name(past.by_operator), name_of(past.result)});
  }
  commands_saved_ = base.commands().size();
  rulings_saved_ = base.rulings().size();
  reports_saved_ = base.reports().size();
}

}  // namespace myotis
