#include "myotis/report/run_folder.h"

#include <fstream>

#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/io/pose_texts.h"
#include "myotis/report/report_html.h"
#include "myotis/report/run_texts.h"
#include "myotis/report/team_map.h"

namespace myotis {
namespace {

void write_flight_folder(const RunRecord::Flight& flight, const SiteGrid& site, const std::filesystem::path& folder) {
  write_whole_file(folder / "truth.tum", tum_text(flight.truth, site));
  write_whole_file(folder / "estimate.tum", tum_text(flight.estimate, site));
  // One that never ran has no path of its own.
  const SlamRecord& slam = flight.onboard.slam;
  write_whole_file(folder / "corrected.tum", tum_text(slam.corrected.empty() ? flight.estimate : slam.corrected, site));
  write_whole_file(folder / "closures.csv", closures_csv(slam));
  write_whole_file(folder / "events.csv", events_csv(flight.onboard.events, site));
  write_whole_file(folder / "map.ply", ply_bytes(flight.onboard.occupied_centres, site));
  write_whole_file(folder / "map.bt", octomap_bytes(flight.onboard, site));
}

/// Users keep worlds called map.ply too, so ours is marked, and takes another name beside one that is not.
void write_team_map(const RunRecord& run, const std::filesystem::path& folder) {
  const std::string mark = "comment Myotis team map\n";
  std::vector<const MapRecord*> maps;
  maps.reserve(run.flights.size());
  for (const RunRecord::Flight& flight : run.flights) maps.push_back(&flight.onboard);
  std::string bytes = ply_bytes(joined_cells(maps), run.site);
  const std::size_t mark_at = bytes.find("element");
  bytes.insert(mark_at, mark);

  std::string header(mark_at + mark.size(), ' ');
  std::ifstream(folder / "map.ply", std::ios::binary).read(header.data(), std::ssize(header));
  const bool is_taken = exists(folder / "map.ply") && !header.ends_with(mark);
  write_whole_file(folder / (is_taken ? "team-map.ply" : "map.ply"), bytes);
}

}  // namespace

void write_run_folder(const RunRecord& run, const std::filesystem::path& folder) {
  // The summary vouches for the files beside it: an earlier run's goes first, and this run's comes last.
  const std::filesystem::path summary = folder / "summary.json";
  if (std::filesystem::exists(summary)) std::filesystem::remove(summary);

  for (const RunRecord::Flight& flight : run.flights) write_flight_folder(flight, run.site, folder / flight.name);
  write_team_map(run, folder);
  write_whole_file(folder / "reports.csv", reports_csv(run.reports, run.site));
  if (!run.artifacts_csv.empty()) write_whole_file(folder / "artifacts.csv", run.artifacts_csv);
  write_whole_file(folder / "report.html", report_html(run));
  write_whole_file(summary, summary_json(run));
}

}  // namespace myotis
