#include "myotis/report/replay_folder.h"

#include <nlohmann/json.hpp>

#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/io/pose_texts.h"
#include "myotis/report/replay_html.h"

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
  json["ms_per_scan"]["slam"] = rounded(replay.mean_ms(&ReplayRecord::Scan::slam_ms));
  json["dust_points"] = replay.dust_points;
  json["occupied_cells"] = replay.map.occupied_centres.size();
  json["spheres"] = replay.map.spheres.size();
  json["keyframes"] = replay.keyframes;
  json["submaps"] = replay.slam.submaps;
  json["closures"] = replay.slam.closures_kept();
  const auto spans_s = [&](bool ReplayRecord::Scan::*flag) {
    Json spans = Json::array();
    for (const auto& [first, last] : replay.stretches(flag)) {
      spans.push_back({rounded(replay.elapsed_s(replay.scans[first])), rounded(replay.elapsed_s(replay.scans[last]))});
    }
    return spans;
  };
  json["degenerate_s"] = spans_s(&ReplayRecord::Scan::degenerate);
  json["lost_s"] = spans_s(&ReplayRecord::Scan::lost);
  const auto add_error = [&](const char* key, const std::optional<ReplayRecord::Error>& error) {
    if (error) json[key] = {{"rms", rounded(error->rms_m)}, {"max", rounded(error->max_m)}};
  };
  add_error("error_m", replay.error);
  add_error("corrected_error_m", replay.corrected_error);
  json["warnings"] = replay.warnings;
  // Warnings quote names from the recording, which may be any bytes.
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::vector<std::string> replay_file_names() {
  return {"map.ply", "map.bt", "lidar-imu.yaml", "corrected.tum", "closures.csv", "graph.g2o"};
}

void write_replay_folder(const ReplayRecord& replay, const std::filesystem::path& folder) {
  std::filesystem::remove(folder / "summary.json");
  write_whole_file(folder / "estimate.tum", tum_text(replay.estimate()));
  // That name promises the first recording's frame.
  std::filesystem::remove(folder / "corrected.tum");
  if (replay.is_joined) write_whole_file(folder / "corrected.tum", tum_text(replay.slam.corrected));
  write_whole_file(folder / "closures.csv", closures_csv(replay.slam));
  if (!replay.graph.ids.empty()) write_whole_file(folder / "graph.g2o", g2o_text(replay.graph));
  write_whole_file(folder / "map.ply", ply_bytes(replay.map.occupied_centres));
  write_whole_file(folder / "map.bt", octomap_bytes(replay.map));
  std::filesystem::remove(folder / "lidar-imu.yaml");
  if (replay.calibration) write_whole_file(folder / "lidar-imu.yaml", lidar_imu_text(*replay.calibration));
  write_whole_file(folder / "report.html", replay_html(replay));
  write_whole_file(folder / "summary.json", replay_summary_json(replay));
}

}  // namespace myotis
