#include <fmt/format.h>

#include <algorithm>

#include "myotis/report/markup.h"
#include "myotis/report/run_figures.h"
#include "myotis/report/sections.h"

namespace myotis::html {
namespace {

std::string tiles(const RunRecord& run) {
  double distance_m = 0;
  for (const RunRecord::Flight& flight : run.flights) distance_m += flight.distance_m;
  return fmt::format(
      "<div class='tiles'><div><b>{} of {}</b>artifacts scored</div><div><b>{} of {}</b>UAVs landed</div>"
      "<div><b>{:.0f} m</b>flown</div><div><b>{:.0f} s</b>of mission</div></div>\n",
      score_of(run), run.artifacts.size(),
      std::ranges::count(run.flights, RunRecord::Outcome::kLanded, &RunRecord::Flight::outcome), run.flights.size(),
      distance_m, run.simulated_s);
}

std::string alerts(const RunRecord::Flight& flight, const FlightFigures& figures) {
  std::string text;
  std::vector<std::string_view> told;
  for (const UavEvent& fault : figures.faults) {
    if (std::ranges::count(told, fault.text) > 0) continue;
    told.emplace_back(fault.text);
    const auto times = std::ranges::count(figures.faults, fault.text, &UavEvent::text);
    text += fmt::format("<p class='alert warn'><b>{}, fault monitor at {:.0f} s:</b> {}{}</p>\n", escaped(flight.name),
                        seconds(fault.time), escaped(fault.text), times > 1 ? fmt::format(" ({} times)", times) : "");
  }
  if (flight.outcome == RunRecord::Outcome::kCrashed) {
    text += fmt::format("<p class='alert bad'><b>{} crashed</b> into {}</p>\n", escaped(flight.name),
                        escaped(flight.crash_cause));
  }
  return text;
}

Row figures_row(const RunRecord::Flight& flight, const FlightFigures& figures, std::string_view colour) {
  static constexpr std::array kStyleByOutcome{"good", "bad", "warn"};
  return {swatch(colour, flight.name),
          fmt::format("<span class='{}'>{}</span>", kStyleByOutcome.at(static_cast<std::size_t>(flight.outcome)),
                      name_of(flight.outcome)),
          fmt::format("{:.0f} s", flight.flight_s),
          fmt::format("{:.0f} m", flight.distance_m),
          figures.clearance_min_m ? fmt::format("{:.2f} m", *figures.clearance_min_m) : "–",
          fmt::format("{:.2f} m", figures.drift_max_m),
          fmt::format("{:.2f} m", figures.control_error_rms_m),
          fmt::format("{:.0f}%", 100 * flight.onboard.surface_coverage),
          bytes_text(static_cast<double>(figures.bytes_sent))};
}

}  // namespace

std::string headline_section(const RunRecord& run) {
  std::string text =
      fmt::format("<h1>{}</h1>\n<p>A simulated Myotis mission · seed {} · detector: {}{}</p>\n", escaped(run.title),
                  run.seed, escaped(run.detector),
                  run.detector == "modelled" ? " (boxes drawn from the truth with noise, not from images)"
                                             : " (a neural network, on rendered images)");
  if (run.interrupted) text += fmt::format("<p><b>Interrupted after {:.0f} s.</b></p>\n", run.simulated_s);
  text += tiles(run);
  std::vector<Row> rows;
  for (std::size_t i = 0; i < run.flights.size(); ++i) {
    const FlightFigures figures = figures_of(run, i);
    text += alerts(run.flights[i], figures);
    rows.push_back(figures_row(run.flights[i], figures, colour_of_flight(i)));
  }
  return text + table({"UAV", "Outcome", "Flight", "Distance", "Least clearance", "Most drift", "Control error (RMS)",
                       "Mapped surface seen", "Sent"},
                      rows);
}

}  // namespace myotis::html
