#include "myotis/report/run_folder.h"

#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/report/report_html.h"
#include "myotis/report/run_texts.h"

namespace myotis {
namespace {

template <typename Stamped>
std::string tum_text(const std::vector<Stamped>& poses, const SiteGrid& site) {
  std::string text;
  for (const Stamped& pose : poses) text += tum_line(pose.time, site.in_grid(pose.T_world_body));
  return text;
}

void write_flight_folder(const RunRecord::Flight& flight, const SiteGrid& site, const std::filesystem::path& folder) {
  write_whole_file(folder / "truth.tum", tum_text(flight.truth, site));
  write_whole_file(folder / "estimate.tum", tum_text(flight.estimate, site));
  write_whole_file(folder / "events.csv", events_csv(flight.onboard.events, site));
  write_whole_file(folder / "map.ply", ply_bytes(flight.onboard.occupied_centres, site));
  write_whole_file(folder / "map.bt", octomap_bytes(flight.onboard, site));
}

}  // namespace

void write_run_folder(const RunRecord& run, const std::filesystem::path& folder) {
  // The summary vouches for the files beside it: an earlier run's goes first, and this run's comes last.
  const std::filesystem::path summary = folder / "summary.json";
  if (std::filesystem::exists(summary)) std::filesystem::remove(summary);

  for (const RunRecord::Flight& flight : run.flights) write_flight_folder(flight, run.site, folder / flight.name);
  write_whole_file(folder / "reports.csv", reports_csv(run.reports, run.site));
  if (!run.artifacts_csv.empty()) write_whole_file(folder / "artifacts.csv", run.artifacts_csv);
  write_whole_file(folder / "report.html", report_html(run));
  write_whole_file(summary, summary_json(run));
}

}  // namespace myotis
