#include "myotis/report/run_texts.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "myotis/io/csv_text.h"
#include "myotis/report/run_figures.h"

namespace myotis {
namespace {

using SummaryJson = nlohmann::ordered_json;

constexpr int kSummaryFormat = 1;

double to_thousandths(double value) { return std::round(value * 1000) / 1000; }

/// One number stands alone.
SummaryJson error_summary(std::span<const double> numbers) {
  constexpr double kMillionths = 1e6;
  SummaryJson json;
  for (const double number : numbers) json.push_back(std::round(number * kMillionths) / kMillionths);
  return json.size() == 1 ? json.front() : json;
}

SummaryJson errors_summary(RigErrors errors) {
  SummaryJson json;
  for (const RigErrors::Key& key : errors.keys()) {
    const auto* flag = std::get_if<bool*>(&key.value);
    json[std::string(key.name)] =
        flag != nullptr ? SummaryJson(**flag) : error_summary(std::get<std::span<double>>(key.value));
  }
  return json;
}

SummaryJson slam_summary(const SlamRecord& slam, const FlightFigures& figures) {
  const std::optional<double>& error_m = figures.closure_error_max_m;
  return {{"submaps", slam.submaps},
          {"closures", slam.closures_kept()},
          {"closures_taken_back", slam.closures.size() - slam.closures_kept()},
          {"closure_error_max_m", error_m ? SummaryJson(to_thousandths(*error_m)) : SummaryJson()},
          {"bytes_published", slam.radio_bytes}};
}

SummaryJson flight_summary(const RunRecord::Flight& flight, const FlightFigures& figures) {
  SummaryJson json;
  json["name"] = flight.name;
  json["outcome"] = name_of(flight.outcome);
  json["crash_cause"] = flight.crash_cause.empty() ? SummaryJson() : SummaryJson(flight.crash_cause);
  json["flight_s"] = to_thousandths(flight.flight_s);
  json["distance_m"] = to_thousandths(flight.distance_m);
  json["end_from_start_m"] = to_thousandths(figures.end_from_start_m);
  json["stalls"] = figures.stalls;
  json["clearance_min_m"] =
      figures.clearance_min_m ? SummaryJson(to_thousandths(*figures.clearance_min_m)) : SummaryJson();
  json["drift_max_m"] = to_thousandths(figures.drift_max_m);
  json["drift_rms_m"] = to_thousandths(figures.drift_rms_m);
  json["control_error_rms_m"] = to_thousandths(figures.control_error_rms_m);
  json["surface_coverage"] = to_thousandths(flight.onboard.surface_coverage);
  json["bytes_sent"] = figures.bytes_sent;
  json["slam"] = slam_summary(flight.onboard.slam, figures);
  json["faults"] = SummaryJson::array();
  for (const UavEvent& fault : figures.faults) {
    json["faults"].push_back({{"time_s", to_thousandths(seconds(fault.time))}, {"text", fault.text}});
  }
  json["errors"] = errors_summary(flight.errors);
  json["errors_estimated"] = SummaryJson::object();
  for (const auto& [name, numbers] : flight.onboard.rig_estimates)
    json["errors_estimated"][name] = error_summary(numbers);
  return json;
}

SummaryJson with_stage_times(SummaryJson json, const StageTimes& times_s) {
  for (std::size_t i = 0; i < times_s.size(); ++i)
    json[std::string(kCpuStageNames[i]) + "_s"] = to_thousandths(times_s[i]);
  return json;
}

/// All that differs between two runs of one seed.
SummaryJson cpu_summary(const RunRecord& run) {
  SummaryJson uavs = SummaryJson::array();
  double flight_s = 0;
  double shared_s = run.process.cpu_s;
  for (const RunRecord::Flight& flight : run.flights) {
    SummaryJson minutes = SummaryJson::array();
    for (const StageTimes& minute : flight.cpu.by_minute_s) {
      const double flown_s = std::min(flight.flight_s - 60 * static_cast<double>(minutes.size()), 60.0);
      minutes.push_back(with_stage_times({{"flight_s", to_thousandths(flown_s)}}, minute));
    }
    uavs.push_back(with_stage_times({{"name", flight.name}}, flight.cpu.total_s));
    uavs.back()["by_minute"] = std::move(minutes);
    flight_s += flight.flight_s;
    for (const double stage_s : flight.cpu.total_s) shared_s -= stage_s;
  }
  return {{"total_s", to_thousandths(run.process.cpu_s)},
          {"shared_s", to_thousandths(shared_s)},
          {"flight_s_per_cpu_s", to_thousandths(flight_s / run.process.cpu_s)},
          {"peak_memory_mb", std::round(run.process.peak_memory_mb)},
          {"uavs", std::move(uavs)}};
}

}  // namespace

std::string summary_json(const RunRecord& run) {
  SummaryJson json;
  json["format"] = kSummaryFormat;
  json["scenario"] = run.title;
  json["seed"] = run.seed;
  json["detector"] = run.detector;
  json["conditions"] = run.conditions;
  json["origin"] = {run.site.origin.x(), run.site.origin.y(), run.site.origin.z()};
  json["score"] = score_of(run);
  json["artifacts"] = run.artifacts.size();
  json["reports"] = run.reports.size();
  json["simulated_s"] = to_thousandths(run.simulated_s);
  json["interrupted"] = run.interrupted;
  json["explored"] = run.explored ? SummaryJson(to_thousandths(*run.explored)) : SummaryJson();
  json["explored_curve"] = SummaryJson::array();
  for (const Vec2& point : run.explored_curve)
    json["explored_curve"].push_back({to_thousandths(point.x()), to_thousandths(point.y())});
  json["uavs"] = SummaryJson::array();
  for (std::size_t i = 0; i < run.flights.size(); ++i) {
    json["uavs"].push_back(flight_summary(run.flights[i], figures_of(run, i)));
  }
  json["cpu"] = cpu_summary(run);
  return json.dump(2, ' ', false, SummaryJson::error_handler_t::replace) + '\n';
}

std::string reports_csv(std::span<const RunRecord::Report> reports, const SiteGrid& site) {
  std::string text = "time_s,class,x,y,z\n";
  for (const RunRecord::Report& report : reports) {
    text += time_kind_position_csv(report.time, name_of(report.kind), site.in_grid(report.position)) + '\n';
  }
  return text;
}

std::string events_csv(std::span<const UavEvent> events, const SiteGrid& site) {
  std::string text = "time_s,kind,x,y,z,text\n";
  for (const UavEvent& event : events) {
    text += time_kind_position_csv(event.time, name_of(event.kind), site.in_grid(event.position));
    text += ',' + quoted_for_csv(event.text) + '\n';
  }
  return text;
}

}  // namespace myotis
