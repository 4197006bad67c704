#include "myotis/station/csv_exports.h"

#include <fmt/format.h>

namespace myotis {

std::string base_reports_csv(const BaseStation& base) {
  std::string text = "time_s,class,x,y,z\n";
  for (const PastReport& past : base.reports()) {
    const auto& [kind, at] = past.candidate.report;
    text += fmt::format("{:.2f},{},{:.2f},{:.2f},{:.2f}\n", seconds(past.time), name_of(kind), at.x(), at.y(), at.z());
  }
  return text;
}

}  // namespace myotis
