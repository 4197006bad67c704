#include "myotis/report/map_marks.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/report/closure_marks.h"
#include "myotis/report/markup.h"
#include "myotis/report/run_figures.h"

namespace myotis::html {
namespace {

/// Drawn about the origin. Those without a colour of their own take the UAV's.
struct Symbol {
  std::string_view id;
  std::string_view meaning;
  std::string_view shape;
};

constexpr std::array<Symbol, 13> kSymbols{{
    {"start", "start", "<path d='M0-6 6 5H-6z' fill='currentColor' stroke='#000'/>"},
    {"end", "end", "<path d='M-4-4h8v8h-8z' fill='currentColor' stroke='#000'/>"},
    {"crash", "crash",
     "<circle r='8' fill='#e5383b' stroke='#fff'/><path d='M-4-4l8 8m0-8-8 8' stroke='#fff' stroke-width='2'/>"},
    {"fault", "fault",
     "<path d='M0-8 8 7H-8z' fill='#ffb454' stroke='#000'/><path d='M0-3v5m0 1v2' stroke='#000' stroke-width='2'/>"},
    {"scored", "artifact scored", "<path d='M0-6 6 0 0 6-6 0z' fill='#6fdc9a' stroke='#000'/>"},
    {"missed", "artifact missed", "<path d='M0-6 6 0 0 6-6 0z' fill='#26191c' stroke='#ff7373' stroke-width='1.6'/>"},
    {"right", "report right", "<circle r='8' fill='none' stroke='#6fdc9a' stroke-width='1.4'/>"},
    {"wrong", "report wrong", "<circle r='8' fill='none' stroke='#ff7373' stroke-width='1.4' stroke-dasharray='3 2'/>"},
    {"base", "base", "<path d='M-6 6V-1L0-7 6-1V6z' fill='#d9dee6' stroke='#000'/>"},
    {"relay", "relay", "<circle r='5' fill='#141922' stroke='#d9dee6'/><circle r='2' fill='#d9dee6'/>"},
    {"chosen", "goal chosen", "<circle r='2.2' fill='currentColor' stroke='#000' stroke-width='.6'/>"},
    {"dropped", "goal dropped", "<path d='M-3-3l6 6m0-6-6 6' stroke='currentColor' stroke-width='1.3'/>"},
    {"frontier", "frontier left", "<circle r='3' fill='#0006' stroke='#5eead4' stroke-width='1.2'/>"},
}};

/// Of each UAV's goals, and of its frontiers; more would bury the map.
constexpr std::size_t kMaxSmallMarks = 400;

std::string mark(const MapView& view, std::string_view symbol, const Vec3& position, std::string_view tooltip) {
  const Vec2 at = view.place(position);
  if (!at.allFinite()) return "";
  return fmt::format("<use href='#{}' x='{:.0f}' y='{:.0f}'><title>{}</title></use>", symbol, at.x(), at.y(),
                     escaped(tooltip));
}

/// Only in the plan: from the side, labels pile up.
std::string label(const MapView& view, const Vec2& at, std::string_view text) {
  if (view.axes[1] == 2) return "";
  const bool leftward = at.x() > kWidthPx - 100;
  return fmt::format("<text class='name{}' x='{:.0f}' y='{:.0f}'>{}</text>", leftward ? " end" : "",
                     at.x() + (leftward ? -11 : 11), at.y() + 4, escaped(text));
}

std::string event_tooltip(const RunRecord::Flight& flight, const UavEvent& event, std::string_view verb) {
  return fmt::format("{} at {:.0f} s, {}: {}", flight.name, seconds(event.time), verb, event.text);
}

std::string true_path(const RunRecord::Flight& flight, const MapView& view) {
  constexpr double kStepPx = 2;
  std::vector<Vec2> points;
  for (const RunRecord::Sample& sample : flight.truth) {
    const Vec2 at = view.place(sample.T_world_body.translation());
    if (points.empty() || (at - points.back()).norm() > kStepPx || &sample == &flight.truth.back())
      points.push_back(at);
  }
  return with_tooltip(polyline(points, "currentColor"), flight.name);
}

std::string goal_marks(const RunRecord::Flight& flight, const MapView& view) {
  std::string shapes;
  // A dot on top of a cross leaves both to be pointed at.
  for (const UavEvent::Kind kind : {UavEvent::Kind::kGoalDropped, UavEvent::Kind::kGoalChosen}) {
    const std::string_view verb = kind == UavEvent::Kind::kGoalChosen ? "chosen" : "dropped";
    const std::size_t stride = std::ranges::count(flight.onboard.events, kind, &UavEvent::kind) / kMaxSmallMarks + 1;
    std::size_t seen = 0;
    for (const UavEvent& event : flight.onboard.events) {
      if (event.kind != kind || seen++ % stride != 0) continue;
      shapes += mark(view, verb, event.position, event_tooltip(flight, event, verb));
    }
  }
  return shapes;
}

std::string frontier_marks(const RunRecord::Flight& flight, const MapView& view) {
  const std::vector<Vec3>& frontiers = flight.onboard.frontiers_left;
  std::string shapes;
  for (std::size_t i = 0; i < frontiers.size(); i += frontiers.size() / kMaxSmallMarks + 1) {
    shapes += mark(view, "frontier", frontiers[i], "frontier left by " + flight.name);
  }
  return shapes;
}

std::string milestones(const RunRecord::Flight& flight, const MapView& view) {
  if (flight.truth.empty()) return "";
  std::string shapes = mark(view, "start", flight.truth.front().T_world_body.translation(), flight.name + " started");
  for (const UavEvent& event : flight.onboard.events) {
    if (event.kind != UavEvent::Kind::kFault) continue;
    shapes += mark(view, "fault", event.position, event_tooltip(flight, event, "fault"));
  }
  const bool crashed = flight.outcome == RunRecord::Outcome::kCrashed;
  return shapes + mark(view, crashed ? "crash" : "end", flight.truth.back().T_world_body.translation(),
                       fmt::format("{} {}{}{}", flight.name, name_of(flight.outcome), crashed ? " into " : "",
                                   flight.crash_cause));
}

std::string hazard_marks(const RunRecord& run, const MapView& view) {
  std::string shapes;
  for (const RunRecord::Hazard& hazard : run.hazards) {
    Eigen::AlignedBox2d box(view.place(hazard.extent.min()));
    box.extend(view.place(hazard.extent.max()));
    box.clamp(Eigen::AlignedBox2d(Vec2(2, 24), Vec2(kWidthPx - 2, view.height_px - 2)));
    if (box.isEmpty()) continue;
    shapes += with_tooltip(fmt::format("<rect class='hazard' x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}'/>",
                                       box.min().x(), box.min().y(), box.sizes().x(), box.sizes().y()),
                           hazard.kind);
    shapes += label(view, box.min() - Vec2(11, 9), hazard.kind);
  }
  return shapes;
}

std::string radio_marks(const RunRecord& run, const MapView& view) {
  std::string shapes;
  for (std::size_t id = 0; id < run.radios.size(); ++id) {
    if (id != kBaseId && id <= run.flights.size()) continue;
    shapes += mark(view, id == kBaseId ? "base" : "relay", run.radios[id].position, run.radios[id].name);
  }
  return shapes;
}

std::string artifact_marks(const RunRecord& run, const MapView& view) {
  std::string shapes;
  for (const RunRecord::Report& report : run.reports) {
    const std::string_view verdict = report.scored ? "right" : "wrong";
    shapes += mark(view, verdict, report.position,
                   fmt::format("{} reported at {:.0f} s: {}", name_of(report.kind), seconds(report.time), verdict));
  }
  for (const RunRecord::Artifact& artifact : run.artifacts) {
    const std::string_view verdict = artifact.scored ? "scored" : "missed";
    shapes += mark(view, verdict, artifact.position,
                   fmt::format("{} at {}: {}", name_of(artifact.kind),
                               position_text(run.site.in_grid(artifact.position)), verdict));
    shapes += label(view, view.place(artifact.position), name_of(artifact.kind));
  }
  return "<g class='artifacts'>" + shapes + "</g>\n";
}

}  // namespace

std::string mark_definitions() {
  std::string shapes;
  for (const Symbol& symbol : kSymbols) shapes += fmt::format("<g id='{}'>{}</g>\n", symbol.id, symbol.shape);
  return "<svg width='0' height='0' style='position:absolute'><defs>" + shapes + "</defs></svg>\n";
}

std::string draw_marks(const RunRecord& run, const MapView& view) {
  const auto layer = [&](std::string_view name, const auto& draw_flight) {
    std::string shapes;
    for (std::size_t i = 0; i < run.flights.size(); ++i) {
      shapes += fmt::format("<g class='{}' color='{}'>{}</g>\n", name, colour_of_flight(i),
                            draw_flight(run.flights[i], view));
    }
    return shapes;
  };
  std::string shapes = hazard_marks(run, view) + layer("paths", true_path);
  const auto closures = [&](const RunRecord::Flight& flight, const MapView& seen) {
    return closure_marks(flight.onboard.slam, static_cast<NodeId>(&flight - run.flights.data() + 1), flight.name, seen);
  };
  if (view.axes[1] != 2) shapes += layer("closures", closures) + layer("goals", goal_marks);
  return shapes + layer("frontiers", frontier_marks) + radio_marks(run, view) + artifact_marks(run, view) +
         layer("milestones", milestones);
}

std::string marks_legend(const RunRecord& run) {
  std::string legend;
  for (std::size_t i = 0; i < run.flights.size(); ++i) legend += swatch(colour_of_flight(i), run.flights[i].name);
  legend += "<br>";
  for (const Symbol& symbol : kSymbols) {
    legend += fmt::format("<span class='key'><svg viewBox='-9 -9 18 18'><use href='#{}'/></svg>{}</span>", symbol.id,
                          symbol.meaning);
  }
  return legend + closure_legend();
}

}  // namespace myotis::html
