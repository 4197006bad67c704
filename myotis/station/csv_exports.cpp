#include "myotis/station/csv_exports.h"

#include <fmt/format.h>

#include "myotis/station/words.h"

namespace myotis {
namespace {

/// Each name is guarded on its own, as a spreadsheet may split cells at other letters than the comma.
std::string names_cell(const std::vector<NodeId>& uavs, const StationConfig& config) {
  constexpr std::string_view kFormulaStarts = "=+-@";
  std::string cell;
  for (const NodeId uav : uavs) {
    if (!cell.empty()) cell += ' ';
    bool at_start = true;
    for (const char letter : config.name_of_uav(uav)) {
      if (at_start && kFormulaStarts.find(letter) != std::string_view::npos) cell += '\'';
      if (letter == '"') cell += '"';
      cell += letter;
      at_start = static_cast<unsigned char>(letter) <= ' ' || letter == ';' || letter == ',' || letter == '"';
    }
  }
  return '"' + cell + '"';
}

}  // namespace

std::string artifact_queue_csv(const StationState& state) {
  std::string text = "id,class,x,y,z,sigma_m,confidence,detections,seen_by,last_seen_s,verdict,result\n";
  for (const QueuedArtifact& artifact : state.base.artifacts()) {
    if (artifact.verdict == Verdict::kReject) continue;
    const MergedHypothesis& evidence = artifact.evidence;
    text += fmt::format("{},{},{:.1f},{:.1f},{:.1f},{:.2f},{:.2f},{},{},{:.1f},{},{}\n", artifact.id,
                        name_of(artifact.kind), evidence.position.x(), evidence.position.y(), evidence.position.z(),
                        std::sqrt(artifact.covariance.trace()), evidence.confidence, evidence.detections,
                        names_cell(artifact.seen_by, state.config), seconds(artifact.last_seen),
                        name_of(artifact.verdict), artifact.result ? name_of(*artifact.result) : "");
  }
  return text;
}

std::string base_reports_csv(const BaseStation& base) {
  std::string text = "time_s,class,x,y,z\n";
  for (const PastReport& past : base.reports()) {
    const auto& [kind, at] = past.candidate.report;
    text += fmt::format("{:.2f},{},{:.2f},{:.2f},{:.2f}\n", seconds(past.time), name_of(kind), at.x(), at.y(), at.z());
  }
  return text;
}

}  // namespace myotis
