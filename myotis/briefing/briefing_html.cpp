#include <fmt/format.h>

#include <map>

#include "myotis/briefing/dangers.h"
#include "myotis/briefing/exports.h"
#include "myotis/briefing/page_style.h"
#include "myotis/briefing/plan_drawing.h"
#include "myotis/report/markup.h"
#include "myotis/survey/photo.h"

namespace myotis {
namespace {

/// A hazard this near to a route is told with it.
constexpr double kOnTheRouteM = 2;
/// A route that begins further from the entrance says so.
constexpr double kAtTheEntranceM = 3;
constexpr double kPercent = 100;

std::string mission_clock_text(Time time) {
  const auto whole = std::chrono::floor<std::chrono::seconds>(std::max(time, Time()).time_since_epoch());
  const auto minutes = std::chrono::floor<std::chrono::minutes>(whole);
  return fmt::format("{}:{:02}", minutes.count(), (whole - minutes).count());
}

std::string place_markup(const Briefing& briefing, const Vec3& position) {
  const std::string level =
      briefing.levels.size() > 1 ? fmt::format(", level {}", level_at(briefing.levels, position.z()) + 1) : "";
  return fmt::format("<span class='place'>({})</span>{}", html::position_text(briefing.known.site.in_grid(position)),
                     level);
}

std::string image_markup(const Find& find) {
  if (!find.picture) return "";
  return fmt::format("<img alt='Picture of {}' src='data:image/{};base64,{}'>", tag_of(find),
                     image_format_of(*find.picture), html::base64(*find.picture));
}

std::string evidence_markup(const Find& find) {
  const std::string note = find.note.empty() ? "" : "<p class='note'>Note: " + html::escaped(find.note) + "</p>";
  return fmt::format("{} Seen by {} at {}, {:.0f}% confidence.{}",
                     find.confirmed ? "<b>Confirmed by the operator.</b>" : "Not confirmed by the operator.",
                     html::escaped(find.seen_by), mission_clock_text(find.last_seen), kPercent * find.confidence, note);
}

std::string pinch_markup(const Briefing& briefing, const FootRoute::Pinch& pinch) {
  if (pinch.size_m >= Terrain::kFarM) return fmt::format("none under {:.0f} m was seen", Terrain::kFarM);
  return fmt::format("<b>{:.1f} m</b>, after {:.0f} m at {}", pinch.size_m, pinch.along_m,
                     place_markup(briefing, pinch.position));
}

/// How far along the route it comes near, if it does.
std::optional<double> meeting_m(const FootRoute& route, const Danger& danger) {
  double along_m = 0;
  for (std::size_t i = 1; i < route.line.size(); ++i) {
    const Vec3 nearest = nearest_on_segment(danger.position, route.line[i - 1], route.line[i]);
    if ((nearest - danger.position).norm() < danger.radius_m + kOnTheRouteM) {
      return along_m + (nearest - route.line[i - 1]).norm();
    }
    along_m += (route.line[i] - route.line[i - 1]).norm();
  }
  return std::nullopt;
}

std::string route_markup(const Briefing& briefing, const FootRoute& route) {
  if (route.line.empty()) return "";
  std::multimap<double, std::string> steps;
  for (const FootRoute::Stretch& stretch : route.stretches) {
    steps.emplace(stretch.along_m,
                  fmt::format("<span class='{}'>{}</span> From {}.", stretch.can_be_walked() ? "" : "alert",
                              describe(stretch), place_markup(briefing, stretch.line.front())));
  }
  const std::vector<Danger>& dangers = briefing.known.dangers;
  for (std::size_t i = 0; i < dangers.size(); ++i) {
    if (const std::optional<double> along_m = meeting_m(route, dangers[i])) {
      steps.emplace(*along_m, fmt::format("Near {}: {}.", tag_of_danger(i), name_of(dangers[i].kind)));
    }
  }
  std::string text = fmt::format("<ul><li>Lowest place: {}.<li>Narrowest place: {}.",
                                 pinch_markup(briefing, route.lowest), pinch_markup(briefing, route.narrowest));
  if (const double gap_m = (route.line.front() - briefing.known.entrance).norm(); gap_m > kAtTheEntranceM) {
    text += fmt::format("<li>The mapped floor, and so the route, begins {:.0f} m from the entrance, at {}.", gap_m,
                        place_markup(briefing, route.line.front()));
  }
  if (route.stretches.empty()) text += "<li>No climbs.";
  for (const auto& [along_m, step] : steps) text += fmt::format("<li>After {:.0f} m: {}", along_m, step);
  return text + "</ul>";
}

std::string survivors_markup(const Briefing& briefing) {
  std::string text = fmt::format("<h2>Survivors: {}</h2>\n", briefing.routes.size());
  if (briefing.routes.empty()) text += "<p>The base has heard of none so far.</p>\n";
  for (std::size_t i = 0; i < briefing.routes.size(); ++i) {
    const Find& find = briefing.known.finds[i];
    const FootRoute& route = briefing.routes[i];
    text += fmt::format(
        "<div class='person'><div><h3>{} at {} <span class='dim'>± {:.1f} m</span></h3>"
        "<p class='{}'><b>{}</b></p>{}<div>{}</div></div>{}</div>\n",
        tag_of(find), place_markup(briefing, find.position), find.uncertainty_m, route.can_be_walked() ? "" : "alert",
        verdict_on(route, find), route_markup(briefing, route), evidence_markup(find), image_markup(find));
  }
  return text;
}

std::string plans_markup(const Briefing& briefing) {
  if (briefing.levels.empty()) return "<h2>Plan</h2><p>No floor has reached the base, so there is no plan.</p>\n";
  std::string text;
  for (std::size_t i = 0; i < briefing.levels.size(); ++i) {
    const PlanDrawing plan = draw_plan(briefing, i);
    const Box& extent = briefing.levels[i].extent;
    text += fmt::format(
        "<section><h2>Plan of level {} of {} <span class='dim'>floors at z = {:.1f} to {:.1f} m · 1:{} when printed at "
        "100% on A4 · x to the right, y up</span></h2>\n{}{}</section>\n",
        i + 1, briefing.levels.size(), briefing.known.site.in_grid(extent.min()).z(),
        briefing.known.site.in_grid(extent.max()).z(), plan.scale, plan.svg, plan_legend());
  }
  return text;
}

std::string hazards_markup(const Briefing& briefing) {
  std::vector<html::Row> rows;
  rows.reserve(briefing.known.dangers.size());
  for (const Danger& danger : briefing.known.dangers) {
    rows.push_back({tag_of_danger(rows.size()), std::string(name_of(danger.kind)), html::escaped(danger.text),
                    place_markup(briefing, danger.position)});
  }
  return "<h2>Hazards</h2>" + (rows.empty() ? "<p>None was seen.</p>" : html::table({"", "What", "", "Where"}, rows)) +
         "<p class='dim'>The UAVs do not sense gas, heat, water or loose rock.</p>\n";
}

std::string unsearched_markup(const Briefing& briefing) {
  std::vector<html::Row> rows;
  rows.reserve(briefing.unsearched.size());
  for (const Briefing::Patch& patch : briefing.unsearched) {
    rows.push_back(
        {tag_of_patch(rows.size()), fmt::format("{:.0f} m²", patch.area_m2), place_markup(briefing, patch.position)});
  }
  std::string text = fmt::format(
      "<h2>Ground not searched</h2><p>Of {:.0f} m² of mapped floor, no camera is known to have seen "
      "{:.0f} m². Places that lead on unexplored: {}.</p>\n",
      briefing.floor_m2, briefing.unsearched_m2, briefing.known.open_ends.size());
  return rows.empty() ? text : text + html::table({"", "The largest patches", "Middle"}, rows);
}

std::string other_finds_markup(const Briefing& briefing) {
  std::vector<html::Row> rows;
  for (const Find& find : std::span(briefing.known.finds).subspan(briefing.routes.size())) {
    rows.push_back({fmt::format("{} {}", tag_of(find), name_of(find.kind)), place_markup(briefing, find.position),
                    evidence_markup(find), image_markup(find)});
  }
  return "<h2>Other finds</h2>" + (rows.empty() ? "<p>None.</p>\n" : html::table({"", "Where", "", ""}, rows));
}

}  // namespace

std::string briefing_html(const Briefing& briefing) {
  const Knowledge& known = briefing.known;
  const std::string coarse =
      briefing.coarse_share > 0
          ? fmt::format(" {:.0f}% of the map has arrived only in coarse form, which is rougher still.",
                        std::ceil(kPercent * briefing.coarse_share))
          : "";
  return fmt::format(
      "<!doctype html>\n<html lang='en'><meta charset='utf-8'><title>Briefing: {0}</title><style>{1}</style>\n{2}"
      "<h1>Briefing: {0}</h1><p class='dim'>What had reached the base by mission time {3}. Positions are x, y and z in "
      "metres; the entrance is at {4}. Heights and widths are good to about {5} m.{6} Routes are worked out from "
      "the UAVs' maps: nobody has walked them.</p>\n{7}{8}{9}{10}{11}</html>\n",
      html::escaped(known.title), kBriefingStyle, kBriefingPatterns, mission_clock_text(known.time),
      place_markup(briefing, known.entrance), Terrain::kVoxelM, coarse, survivors_markup(briefing),
      plans_markup(briefing), hazards_markup(briefing), unsearched_markup(briefing), other_finds_markup(briefing));
}

}  // namespace myotis
