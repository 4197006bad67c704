#include "myotis/report/replay_folder.h"

#include <nlohmann/json.hpp>

#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/report/replay_html.h"
#include "myotis/report/run_texts.h"

namespace myotis {
namespace {

std::string replay_summary_json(const ReplayRecord& replay) {
  using Json = nlohmann::ordered_json;
  const auto rounded = [](double value) { return std::round(value * 1e4) / 1e4; };
  Json json;
  json["format"] = 1;
  json["localization"] = replay.localization_name();
  json["scans"] = replay.scans.size();
  json["scans_logged"] = replay.scans_logged;
  json["duration_s"] = rounded(replay.elapsed_s(replay.scans.back()));
  json["distance_m"] = rounded(replay.distance_m());
  json["ms_per_scan"]["localization"] = rounded(replay.mean_ms(&ReplayRecord::Scan::localization_ms));
  json["ms_per_scan"]["mapping"] = rounded(replay.mean_ms(&ReplayRecord::Scan::mapping_ms));
  json["dust_points"] = replay.dust_points;
  json["occupied_cells"] = replay.map.occupied_centres.size();
  json["spheres"] = replay.map.spheres.size();
  json["keyframes"] = replay.keyframes;
  const auto spans_s = [&](bool ReplayRecord::Scan::*flag) {
    Json spans = Json::array();
    for (const auto& [first, last] : replay.stretches(flag)) {
      spans.push_back({rounded(replay.elapsed_s(replay.scans[first])), rounded(replay.elapsed_s(replay.scans[last]))});
    }
    return spans;
  };
  json["degenerate_s"] = spans_s(&ReplayRecord::Scan::degenerate);
  json["lost_s"] = spans_s(&ReplayRecord::Scan::lost);
  if (replay.error) json["error_m"] = {{"rms", rounded(replay.error->rms_m)}, {"max", rounded(replay.error->max_m)}};
  json["warnings"] = replay.warnings;
  // Warnings quote names from the recording, which may be any bytes.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

void write_replay_folder(const ReplayRecord& replay, const std::filesystem::path& folder) {
  std::filesystem::remove(folder / "summary.json");
  std::string estimate;
  for (const ReplayRecord::Scan& scan : replay.scans) estimate += tum_line(scan.time, scan.T_world_lidar);
  write_whole_file(folder / "estimate.tum", estimate);
  write_whole_file(folder / "map.ply", ply_bytes(replay.map.occupied_centres));
  write_whole_file(folder / "map.bt", octomap_bytes(replay.map));
  std::filesystem::remove(folder / "lidar-imu.yaml");
  if (replay.calibration) write_whole_file(folder / "lidar-imu.yaml", lidar_imu_text(*replay.calibration));
  write_whole_file(folder / "report.html", replay_html(replay));
  write_whole_file(folder / "summary.json", replay_summary_json(replay));
}

}  // namespace myotis
