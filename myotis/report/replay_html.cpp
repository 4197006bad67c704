#include "myotis/report/replay_html.h"

#include <fmt/format.h>

#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/report/closure_marks.h"
#include "myotis/report/markup.h"
#include "myotis/report/report_html.h"
#include "myotis/report/sections.h"
#include "myotis/report/time_chart.h"

namespace myotis {
namespace html {
namespace {

constexpr std::string_view kDegenerateColour = "#ffb454";
constexpr std::string_view kLostColour = "#ff5c5c";
constexpr std::string_view kOdometryColour = "#7d8796";
constexpr std::string_view kHeldColour = "#3d6b52";

std::string replay_headline(const ReplayRecord& replay) {
  std::string text = fmt::format("<h1>{}</h1>\n<p>A recording replayed by Myotis · localization: {} · from {}{}</p>\n",
                                 escaped(replay.title), replay.localization_name(), escaped(replay.lidar_source),
                                 replay.motion_source.empty() ? "" : " and " + escaped(replay.motion_source));
  text += fmt::format(
      "<div class='tiles'><div><b>{} of {}</b>scans used</div><div><b>{:.0f} m</b>in {:.0f} s</div>"
      "<div><b>{:.1f} + {:.1f} ms</b>a scan, to localize and map</div>",
      replay.scans.size(), replay.scans_logged, replay.distance_m(), replay.elapsed_s(replay.scans.back()),
      replay.mean_ms(&ReplayRecord::Scan::localization_ms), replay.mean_ms(&ReplayRecord::Scan::mapping_ms));
  text += fmt::format("<div><b>{}</b>loop closures</div>", replay.slam.closures_kept());
  if (const std::optional<ReplayRecord::Error>& error = replay.corrected_error) {
    text += fmt::format("<div><b>{:.3f} m</b>RMS error; at most {:.2f} m</div>", error->rms_m, error->max_m);
  }
  text += "</div>\n";
  for (const std::string& warning : replay.warnings)
    text += fmt::format("<p class='alert warn'>{}</p>\n", escaped(warning));
  return text;
}

std::vector<Vec2> placed_path(const std::vector<TimedPose>& poses, const MapView& view) {
  std::vector<Vec2> path;
  path.reserve(poses.size());
  for (const TimedPose& pose : poses) path.push_back(view.place(pose.T_world_body.translation()));
  return path;
}

std::string replay_paths(const ReplayRecord& replay, const MapView& view) {
  const std::vector<Vec2> path = placed_path(replay.slam.corrected, view);
  std::string shapes;
  if (replay.number == 1) shapes += polyline(placed_path(replay.estimate(), view), kOdometryColour);
  if (replay.corrected_error) {
    std::vector<Vec2> truth;
    truth.reserve(path.size());
    for (const Vec3& position : replay.corrected_error->true_positions) truth.push_back(view.place(position));
    shapes += polyline(truth, colour_of_flight(1));
  }
  shapes += polyline(path, colour_of_flight(0)) + closure_marks(replay.slam, replay.number, replay.title, view);
  const auto mark = [&](bool ReplayRecord::Scan::*flag, std::string_view colour, std::string_view name) {
    for (const auto& [first, last] : replay.stretches(flag)) {
      std::string points;
      for (std::size_t i = first; i <= last; ++i) points += fmt::format("L{:.1f} {:.1f}", path[i].x(), path[i].y());
      shapes += with_tooltip(
          fmt::format("<path fill='none' stroke='{}' stroke-width='5' stroke-linecap='round' d='M{:.1f} {:.1f}{}'/>",
                      colour, path[first].x(), path[first].y(), points),
          fmt::format("{} from {:.1f} to {:.1f} s", name, replay.elapsed_s(replay.scans[first]),
                      replay.elapsed_s(replay.scans[last])));
    }
  };
  mark(&ReplayRecord::Scan::degenerate, kDegenerateColour, "degenerate");
  mark(&ReplayRecord::Scan::lost, kLostColour, "lost");
  return shapes + fmt::format(
                      "<circle cx='{0:.1f}' cy='{1:.1f}' r='4' fill='{2}'/><text class='name' x='{0:.1f}' "
                      "y='{1:.1f}' dx='8' dy='-6'>start</text>",
                      path[0].x(), path[0].y(), colour_of_flight(0));
}

/// Adds it as a flight, which is what the drawings and the viewer take.
void add_as_flight(const ReplayRecord& replay, std::string name, RunRecord& run) {
  run.simulated_s = std::max(run.simulated_s, replay.elapsed_s(replay.scans.back()));
  RunRecord::Flight& flight =
      run.flights.emplace_back(RunRecord::Flight{.name = std::move(name), .onboard = {replay.map}});
  for (const auto& [time, pose] : replay.slam.corrected) {
    flight.truth.push_back({Time(time - replay.scans.front().time), pose});
  }
}

std::string replay_map(const ReplayRecord& replay) {
  RunRecord run;
  add_as_flight(replay, "LiDAR", run);
  return viewer_section(run) +
         fmt::format(
             "<h2>Map</h2>\n<p>{} occupied cells of {} m, and {} spheres of free space. {} returns were dropped as "
             "dust.</p>\n",
             replay.map.occupied_centres.size(), replay.map.cell_m, replay.map.spheres.size(), replay.dust_points) +
         swatch(colour_of_flight(0), "with loops closed") + swatch(kOdometryColour, "odometry") +
         (replay.error ? swatch(colour_of_flight(1), "truth, aligned") : "") + swatch(kDegenerateColour, "degenerate") +
         swatch(kLostColour, "lost") + closure_legend() +
         map_drawings(run, [&](const MapView& view) { return replay_paths(replay, view); });
}

std::string replay_chart(const ReplayRecord& replay) {
  TimeChart chart(replay.elapsed_s(replay.scans.back()));
  const auto plot = [&](std::string_view title, double least_top, const std::function<double(std::size_t)>& value) {
    TimeChart::Series series{colour_of_flight(0)};
    for (std::size_t i = 0; i < replay.scans.size(); ++i)
      series.points.emplace_back(replay.elapsed_s(replay.scans[i]), value(i));
    chart.add_plot(title, {series}, least_top);
  };
  std::vector<TimeChart::Phase> phases;
  phases.reserve(replay.scans.size());
  for (const ReplayRecord::Scan& scan : replay.scans) {
    phases.push_back({replay.elapsed_s(scan),
                      scan.lost         ? kLostColour
                      : scan.degenerate ? kDegenerateColour
                                        : kHeldColour,
                      scan.lost         ? "lost"
                      : scan.degenerate ? "degenerate"
                                        : "well held"});
  }
  chart.add_bar("Pose", phases);
  plot("Matched points", 100, [&](std::size_t i) { return replay.scans[i].inliers; });
  plot("Localization, ms", 5, [&](std::size_t i) { return replay.scans[i].localization_ms; });
  plot("Mapping, ms", 5, [&](std::size_t i) { return replay.scans[i].mapping_ms; });
  if (replay.corrected_error) {
    plot("Error, m", 0.1, [&](std::size_t i) {
      return (replay.corrected_error->true_positions[i] - replay.slam.corrected[i].T_world_body.translation()).norm();
    });
  }
  return "<h2>Scan by scan</h2>\n<p>A scan is degenerate when it leaves a direction of travel open, as along a smooth "
         "corridor. The position then rests on the IMU, or on the last speed. Where the pose is lost, it cannot be "
         "trusted.</p>\n" +
         chart.draw();
}

std::string replay_calibration(const ReplayRecord& replay) {
  if (!replay.calibration) return {};
  return fmt::format("<h2>Calibration</h2>\n<pre>{}</pre>\n", escaped(lidar_imu_text(*replay.calibration)));
}

std::string merge_table(const MergeRecord& merge) {
  std::vector<Row> rows;
  rows.reserve(merge.recordings.size());
  for (const ReplayRecord& replay : merge.recordings) {
    rows.push_back({fmt::format("<a href='{}/report.html'>{}</a>", replay.number, escaped(replay.title)),
                    std::to_string(replay.scans.size()), fmt::format("{:.0f} m", replay.distance_m()),
                    std::to_string(replay.slam.closures_kept()), replay.is_joined ? "yes" : "<b>no overlap found</b>"});
  }
  return "<h1>Recordings merged by Myotis</h1>\n" + table({"Recording", "Scans", "Way", "Closures", "Joined"}, rows);
}

std::string merge_map(const MergeRecord& merge) {
  RunRecord run;
  std::vector<const ReplayRecord*> joined;
  std::string legend;
  for (const ReplayRecord& replay : merge.recordings) {
    if (!replay.is_joined) continue;
    legend += swatch(colour_of_flight(joined.size()), replay.title);
    joined.push_back(&replay);
    add_as_flight(replay, replay.title, run);
  }
  const auto marks = [&](const MapView& view) {
    std::string shapes;
    for (std::size_t i = 0; i < joined.size(); ++i) {
      shapes += polyline(placed_path(joined[i]->slam.corrected, view), colour_of_flight(i)) +
                closure_marks(joined[i]->slam, joined[i]->number, joined[i]->title, view);
    }
    return shapes;
  };
  return viewer_section(run) + "<h2>Map</h2>\n" + legend + closure_legend() + map_drawings(run, marks);
}

}  // namespace
}  // namespace html

std::string merge_html(const MergeRecord& merge) {
  return html_page("Merged recordings", html::merge_table(merge) + html::merge_map(merge));
}

std::string replay_html(const ReplayRecord& replay) {
  return html_page(replay.title, html::replay_headline(replay) + html::replay_map(replay) + html::replay_chart(replay) +
                                     html::replay_calibration(replay));
}

}  // namespace myotis
