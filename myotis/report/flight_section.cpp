#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/rig.h"
#include "myotis/report/markup.h"
#include "myotis/report/run_figures.h"
#include "myotis/report/sections.h"
#include "myotis/report/time_chart.h"

namespace myotis::html {
namespace {

/// By MissionState: greys on the ground, greens at work, warm colours in trouble, and blues on the way home.
constexpr std::array kStateColours{"#3b4452", "#4b5565", "#667285", "#b5c46a", "#7fb069", "#3f9b7a", "#56c2b0",
                                   "#d8b24c", "#e0854a", "#d65f6e", "#4f86d0", "#7a78d8", "#b08be0", "#2a313c"};
static_assert(kStateColours.size() == static_cast<std::size_t>(MissionState::kFinished) + 1);

/// A state's event starts with the state's name, and may go on to give the reason.
std::optional<std::size_t> state_named_by(const UavEvent& event) {
  for (std::size_t state = 0; state < kStateColours.size(); ++state) {
    if (event.text.starts_with(name_of(static_cast<MissionState>(state)))) return state;
  }
  return std::nullopt;
}

/// Returns the bar's legend.
std::string add_state_bar(const RunRecord::Flight& flight, TimeChart& chart) {
  std::vector<TimeChart::Phase> phases;
  std::array<std::string, kStateColours.size()> keys;
  for (const UavEvent& event : flight.onboard.events) {
    if (event.kind != UavEvent::Kind::kState) continue;
    const std::optional<std::size_t> state = state_named_by(event);
    phases.push_back({seconds(event.time), state ? kStateColours[*state] : "#8d97a6", event.text});
    if (state) keys[*state] = swatch(kStateColours[*state], name_of(static_cast<MissionState>(*state)));
  }
  if (flight.outcome == RunRecord::Outcome::kCrashed && !flight.truth.empty()) {
    const double end_s = seconds(flight.truth.back().time);
    std::erase_if(phases, [&](const TimeChart::Phase& phase) { return phase.start_s > end_s; });
    phases.push_back({end_s});
  }
  chart.add_bar("state", phases);
  return fmt::format("{}", fmt::join(keys, ""));
}

void add_plots(const RunRecord::Flight& flight, std::string_view colour, TimeChart& chart) {
  // Beyond this, clearance is of no concern and would flatten the rest.
  constexpr double kAmpleClearanceM = 3;
  TimeChart::Series clearance{colour};
  TimeChart::Series speed{colour};
  TimeChart::Series drift{colour};
  for (const RunRecord::Sample& sample : flight.truth) {
    const double time_s = seconds(sample.time);
    clearance.points.emplace_back(time_s,
                                  is_aloft(flight, sample) ? std::min(sample.clearance_m, kAmpleClearanceM) : NAN);
    speed.points.emplace_back(time_s, sample.speed_mps);
    drift.points.emplace_back(time_s, sample.drift_m);
  }
  chart.add_plot("clearance (m)", {clearance}, 1, Airframe{}.radius_m);
  chart.add_plot("speed (m/s)", {speed}, 1);
  chart.add_plot("drift (m)", {drift}, 0.1);
}

/// A long log is shown without its goals, and cut short if need be.
std::string events_table(const RunRecord::Flight& flight, const SiteGrid& site) {
  constexpr std::size_t kMaxRows = 1000;
  const std::vector<UavEvent>& events = flight.onboard.events;
  std::vector<Row> rows;
  for (const UavEvent& event : events) {
    const bool goal = event.kind == UavEvent::Kind::kGoalChosen || event.kind == UavEvent::Kind::kGoalDropped;
    if (rows.size() == kMaxRows || (goal && events.size() > kMaxRows)) continue;
    std::string kind(name_of(event.kind));
    std::ranges::replace(kind, '_', ' ');
    rows.push_back({fmt::format("{:.1f} s", seconds(event.time)), kind, position_text(site.in_grid(event.position)),
                    escaped(event.text)});
  }
  const std::string summary = rows.size() == events.size() ? fmt::format("Log ({} events)", events.size())
                                                           : fmt::format("Log ({} of {} events; {}/events.csv has all)",
                                                                         rows.size(), events.size(), flight.name);
  return folded(summary, table({"Time", "Kind", "Position (m)", "What and why"}, rows));
}

}  // namespace

std::string flight_section(const RunRecord& run, std::size_t flight_index) {
  const RunRecord::Flight& flight = run.flights.at(flight_index);
  const std::string_view colour = colour_of_flight(flight_index);
  TimeChart chart(run.simulated_s);
  const std::string legend =
      add_state_bar(flight, chart) + "<span class='key'><span class='bad'>- - -</span> contact distance, faults</span>";
  add_plots(flight, colour, chart);
  for (const UavEvent& event : flight.onboard.events) {
    if (event.kind == UavEvent::Kind::kFault) chart.add_moment(seconds(event.time), "fault: " + event.text);
  }
  return fmt::format("<h2>{}</h2>\n{}{}{}", swatch(colour, flight.name), chart.draw(), legend,
                     events_table(flight, run.site));
}

}  // namespace myotis::html
