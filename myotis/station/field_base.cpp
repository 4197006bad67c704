#include "myotis/station/field_base.h"

#include <fmt/format.h>

#include <thread>

#include "myotis/base/verdict_names.h"
#include "myotis/core/errors.h"
#include "myotis/io/csv_text.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

constexpr Duration kFieldBasePeriod = std::chrono::milliseconds(50);

std::filesystem::path database_in(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("{}: cannot be made ({}); give another folder", folder.string(), error.message()));
  return folder / "base.sqlite";
}

std::string mission_label(MissionStart start) {
  const std::time_t whole_s = std::chrono::system_clock::to_time_t(start);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%T", gmtime_r(&whole_s, &parts));
  return fmt::format("{}.{:03}Z", text.data(), start.time_since_epoch().count() % 1000);
}

/// With the columns of a run's reports.csv.
std::string base_reports_csv(const BaseStation& base, const SiteGrid& site) {
  std::string text = "time_s,class,x,y,z\n";
  for (const PastReport& past : base.reports()) {
    const auto& [kind, at] = past.candidate.report;
    text += time_kind_position_csv(past.time, name_of(kind), site.in_grid(at)) + '\n';
  }
  return text;
}

}  // namespace

FieldBase::FieldBase(FieldBaseConfig config, Log log)
    : config_(std::move(config)),
      log_(std::move(log)),
      clock_(config_.radio.mission_start),
      store_(database_in(config_.folder), mission_label(config_.radio.mission_start)),
      station_(config_.station, store_, clock_.now()),
      radio_(kBaseId, config_.radio),
      console_(station_, nullptr, config_.console, lasting_console_token(config_.folder / "token")) {}

void FieldBase::run(const std::function<bool()>& should_stop) {
  if (const Time now = clock_.now(); now < Time{}) {
    log_.news(fmt::format("The radio stays silent until mission_start, in {:.0f} s", -seconds(now)));
  } else if (now > config_.station.base.mission_end) {
    log_.warning("duration_s has passed since mission_start, so nothing will be reported");
  }
  while (!should_stop()) {
    const Time now = clock_.now();
    exchange_packets(now);
    for (const std::string& warning : radio_.take_warnings()) log_.warning(warning);
    if (submission_.valid() && submission_.wait_for(Duration::zero()) == std::future_status::ready) collect_result();
    if (!submission_.valid()) report(now);
    std::this_thread::sleep_until(clock_.instant_of(now + kFieldBasePeriod));
  }
  if (submission_.valid()) collect_result();
}

void FieldBase::exchange_packets(Time now) {
  const std::vector<Packet> packets = radio_.receive(now);
  station_.change([&](StationState& state) {
    state.now = now;
    for (const Packet& packet : packets) state.base.on_packet(now, packet);
  });
  // Only now that the packets are on disk may receipts for them go out.
  station_.change([&](StationState& state) { radio_.send_from(now, state.base); });
}

void FieldBase::collect_result() {
  const std::optional<ReportResult> result = submission_.get();
  if (!std::exchange(endpoint_unreachable_, !result) && !result) {
    log_.warning(fmt::format("cannot reach {} to report; trying again each second", config_.scoring->authority));
  }
  if (!result) return;
  station_.change([&](StationState& state) { state.base.on_report_result(*result); });
  log_.news(fmt::format("Result: {}", name_of(*result)));
  retry_.expire();
}

void FieldBase::report(Time now) {
  std::optional<PastReport> pending;
  std::size_t count = 0;
  std::string csv;
  station_.change([&](StationState& state) {
    BaseStation& base = state.base;
    if (const std::optional<ArtifactReport> made = base.next_report(now)) {
      log_.news(fmt::format("Report {}: {} at ({:.1f})", base.reports().size(), name_of(made->kind),
                            fmt::join(made->position, ", ")));
      if (!config_.scoring) base.on_report_result(ReportResult::kUnknown);
    }
    count = base.reports().size();
    if (count > 0 && base.reports().back().result == ReportResult::kPending) pending = base.reports().back();
    if (count != reports_in_file_) csv = base_reports_csv(base, config_.station.base.site);
  });
  if (std::exchange(reports_in_file_, count) != count) write_whole_file(config_.folder / "reports.csv", csv);
  if (pending && retry_.due(now)) {
    submission_ = std::async(std::launch::async, &ScoringEndpoint::submit, *config_.scoring, count, *pending);
  }
}

}  // namespace myotis
