#include <fmt/format.h>

#include "myotis/report/markup.h"
#include "myotis/report/sections.h"
#include "myotis/report/time_chart.h"

namespace myotis::html {
namespace {

std::string score_chart(const RunRecord& run) {
  TimeChart::Series score{"#6fdc9a", {Vec2::Zero()}};
  double points = 0;
  for (const RunRecord::Report& report : run.reports) {
    if (!report.scored) continue;
    score.points.emplace_back(seconds(report.time), points);
    score.points.emplace_back(seconds(report.time), ++points);
  }
  score.points.emplace_back(run.simulated_s, points);
  TimeChart chart(run.simulated_s);
  chart.add_plot("score", {score}, std::max(static_cast<double>(run.artifacts.size()), 2.0));
  if (run.explored) {
    TimeChart::Series explored{"#7ab8ff"};
    for (const Vec2& point : run.explored_curve) explored.points.emplace_back(point.x(), 100 * point.y());
    explored.points.emplace_back(run.simulated_s, 100 * *run.explored);
    chart.add_plot("explored, %", {explored}, 100);
  }
  return chart.draw();
}

std::string nearest_artifact_text(const RunRecord& run, const RunRecord::Report& report) {
  std::string text = "–";
  double nearest_m = std::numeric_limits<double>::infinity();
  for (const RunRecord::Artifact& artifact : run.artifacts) {
    const double distance_m = (artifact.position - report.position).norm();
    if (distance_m >= nearest_m) continue;
    nearest_m = distance_m;
    text = fmt::format("{}, {:.2f} m away", name_of(artifact.kind), distance_m);
  }
  return text;
}

std::string picture_markup(const RunRecord::Report& report) {
  if (!report.picture) return "–";
  return fmt::format("<img width='96' height='96' alt='{}' src='data:image/webp;base64,{}'>", name_of(report.kind),
                     base64(*report.picture));
}

std::string reports_table(const RunRecord& run) {
  if (run.reports.empty()) return "<p>The base reported nothing.</p>\n";
  std::vector<Row> rows;
  rows.reserve(run.reports.size());
  for (const RunRecord::Report& report : run.reports) {
    rows.push_back({fmt::format("{:.0f} s", seconds(report.time)), std::string(name_of(report.kind)),
                    position_text(run.site.in_grid(report.position)),
                    report.scored ? "<span class='good'>right</span>" : "<span class='bad'>wrong</span>",
                    nearest_artifact_text(run, report), picture_markup(report)});
  }
  return table({"Reported at", "Class", "Position (m)", "Verdict", "Nearest artifact", "Picture, as radioed"}, rows);
}

std::string missed_table(const RunRecord& run) {
  std::vector<Row> rows;
  for (const RunRecord::Artifact& artifact : run.artifacts) {
    if (artifact.scored) continue;
    double nearest_m = std::numeric_limits<double>::infinity();
    for (const RunRecord::Flight& flight : run.flights) {
      for (const RunRecord::Sample& sample : flight.truth) {
        nearest_m = std::min(nearest_m, (sample.T_world_body.translation() - artifact.position).norm());
      }
    }
    rows.push_back({std::string(name_of(artifact.kind)), position_text(run.site.in_grid(artifact.position)),
                    std::isfinite(nearest_m) ? fmt::format("{:.1f} m", nearest_m) : "–"});
  }
  if (rows.empty()) return "";
  return folded(fmt::format("Artifacts missed ({})", rows.size()),
                table({"Class", "Position (m)", "Nearest that a UAV came, through rock or air"}, rows));
}

std::string commands_table(const RunRecord& run) {
  if (run.base_log.empty()) return "";
  std::vector<Row> rows;
  rows.reserve(run.base_log.size());
  for (const auto& [time, text] : run.base_log) rows.push_back({fmt::format("{:.1f} s", seconds(time)), escaped(text)});
  return "<h2>Commands</h2>\n" + table({"Time", "At the base"}, rows);
}

}  // namespace

std::string score_section(const RunRecord& run) {
  return "<h2>Reports</h2>\n" + score_chart(run) + reports_table(run) + missed_table(run) + commands_table(run);
}

}  // namespace myotis::html
