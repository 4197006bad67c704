#include "myotis/station/csv_exports.h"

#include "myotis/io/csv_text.h"

namespace myotis {

std::string base_reports_csv(const BaseStation& base) {
  std::string text = "time_s,class,x,y,z\n";
  for (const PastReport& past : base.reports()) {
    const auto& [kind, at] = past.candidate.report;
    text += time_kind_position_csv(past.time, name_of(kind), at) + '\n';
  }
  return text;
}

}  // namespace myotis
