#include "myotis/report/replay_html.h"

#include <fmt/format.h>

#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/report/markup.h"
#include "myotis/report/report_html.h"
#include "myotis/report/sections.h"
#include "myotis/report/time_chart.h"

namespace myotis {
namespace html {
namespace {

constexpr std::string_view kDegenerateColour = "#ffb454";
constexpr std::string_view kLostColour = "#ff5c5c";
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
  if (replay.error) {
    text +=
        fmt::format("<div><b>{:.3f} m</b>RMS error; at most {:.2f} m</div>", replay.error->rms_m, replay.error->max_m);
  }
  text += "</div>\n";
  for (const std::string& warning : replay.warnings)
    text += fmt::format("<p class='alert warn'>{}</p>\n", escaped(warning));
  return text;
}

std::string replay_paths(const ReplayRecord& replay, const MapView& view) {
  std::vector<Vec2> path;
  path.reserve(replay.scans.size());
  for (const ReplayRecord::Scan& scan : replay.scans) path.push_back(view.place(scan.T_world_lidar.translation()));
  std::string shapes;
  if (replay.error) {
    std::vector<Vec2> truth;
    truth.reserve(path.size());
    for (const Vec3& position : replay.error->true_positions) truth.push_back(view.place(position));
    shapes += polyline(truth, colour_of_flight(1));
  }
  shapes += polyline(path, colour_of_flight(0));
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

std::string replay_map(const ReplayRecord& replay) {
  RunRecord run{.simulated_s = replay.elapsed_s(replay.scans.back()),
                .flights = {{.name = "LiDAR", .onboard = {replay.map}}}};
  for (const ReplayRecord::Scan& scan : replay.scans) {
    run.flights[0].truth.push_back({time_at(replay.elapsed_s(scan)), scan.T_world_lidar});
  }
  return viewer_section(run) +
         fmt::format(
             "<h2>Map</h2>\n<p>{} occupied cells of {} m, and {} spheres of free space. {} returns were dropped as "
             "dust.</p>\n",
             replay.map.occupied_centres.size(), replay.map.cell_m, replay.map.spheres.size(), replay.dust_points) +
         swatch(colour_of_flight(0), "estimate") + (replay.error ? swatch(colour_of_flight(1), "truth, aligned") : "") +
         swatch(kDegenerateColour, "degenerate") + swatch(kLostColour, "lost") +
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
  if (replay.error) {
    plot("Error, m", 0.1, [&](std::size_t i) {
      return (replay.error->true_positions[i] - replay.scans[i].T_world_lidar.translation()).norm();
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

}  // namespace
}  // namespace html

std::string replay_html(const ReplayRecord& replay) {
  return html_page(replay.title, html::replay_headline(replay) + html::replay_map(replay) + html::replay_chart(replay) +
                                     html::replay_calibration(replay));
}

}  // namespace myotis
