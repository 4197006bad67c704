#include "myotis/base/artifacts_csv.h"

#include <fmt/format.h>

#include "myotis/base/verdict_names.h"

namespace myotis {
namespace {

/// Each name is guarded on its own, as a spreadsheet may split cells at other letters than the comma.
std::string names_cell(const std::vector<NodeId>& uavs, const NameOfUav& name_of_uav) {
  constexpr std::string_view kFormulaStarts = "=+-@";
  std::string cell;
  for (const NodeId uav : uavs) {
    if (!cell.empty()) cell += ' ';
    bool at_start = true;
    for (const char letter : name_of_uav(uav)) {
      if (at_start && kFormulaStarts.find(letter) != std::string_view::npos) cell += '\'';
      if (letter == '"') cell += '"';
      cell += letter;
      at_start = static_cast<unsigned char>(letter) <= ' ' || letter == ';' || letter == ',' || letter == '"';
    }
  }
  return '"' + cell + '"';
}

}  // namespace

std::string artifacts_csv(std::span<const QueuedArtifact> queue, const NameOfUav& name_of_uav, const SiteGrid& site) {
  std::string text = "id,class,x,y,z,sigma_m,confidence,detections,seen_by,last_seen_s,verdict,result\n";
  for (const QueuedArtifact& artifact : queue) {
    if (artifact.verdict == Verdict::kReject) continue;
    const MergedHypothesis& evidence = artifact.evidence;
    const Vec3 place = site.in_grid(evidence.position);
    text += fmt::format("{},{},{:.1f},{:.1f},{:.1f},{:.2f},{:.2f},{},{},{:.1f},{},{}\n", artifact.id,
                        name_of(artifact.kind), place.x(), place.y(), place.z(), std::sqrt(artifact.covariance.trace()),
                        evidence.confidence, evidence.detections, names_cell(artifact.seen_by, name_of_uav),
                        seconds(artifact.last_seen), name_of(artifact.verdict),
                        artifact.result ? name_of(*artifact.result) : "");
  }
  return text;
}

}  // namespace myotis
