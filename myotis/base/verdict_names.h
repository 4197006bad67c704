#pragma once

#include <array>
#include <string_view>

#include "myotis/base/artifact_report.h"
#include "myotis/base/ruling.h"

// What the API, the CSV export and the database call things. The lists are in the order of their enumerations.
namespace myotis {

inline constexpr std::array<std::string_view, 3> kVerdictNames{"arbiter", "report", "reject"};
inline constexpr std::array<std::string_view, 4> kReportResultNames{"pending", "scored", "missed", "unknown"};

inline std::string_view name_of(Verdict verdict) { return kVerdictNames[static_cast<std::size_t>(verdict)]; }
inline std::string_view name_of(ReportResult result) { return kReportResultNames[static_cast<std::size_t>(result)]; }
inline std::string_view reporter_name(bool by_operator) { return by_operator ? "operator" : "arbiter"; }

}  // namespace myotis
