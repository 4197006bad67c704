#include "myotis/report/merge_folder.h"

#include <nlohmann/json.hpp>

#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/report/replay_folder.h"
#include "myotis/report/replay_html.h"
#include "myotis/report/team_map.h"

namespace myotis {
namespace {

std::string merge_summary_json(const MergeRecord& merge) {
  using Json = nlohmann::ordered_json;
  Json json{{"format", 1}, {"recordings", Json::array()}};
  for (const ReplayRecord& replay : merge.recordings) {
    json["recordings"].push_back({{"name", replay.title},
                                  {"joined", replay.is_joined},
                                  {"scans", replay.scans.size()},
                                  {"closures", replay.slam.closures_kept()}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

void write_merge_folder(const MergeRecord& merge, const std::filesystem::path& folder) {
  std::filesystem::remove(folder / "summary.json");
  std::vector<const MapRecord*> maps;
  for (std::size_t i = 0; i < merge.recordings.size(); ++i) {
    write_replay_folder(merge.recordings[i], folder / std::to_string(i + 1));
    if (merge.recordings[i].is_joined) maps.push_back(&merge.recordings[i].map);
  }
  write_whole_file(folder / "map.ply", ply_bytes(joined_cells(maps)));
  write_whole_file(folder / "graph.g2o", g2o_text(merge.graph));
  write_whole_file(folder / "report.html", merge_html(merge));
  write_whole_file(folder / "summary.json", merge_summary_json(merge));
}

}  // namespace myotis
