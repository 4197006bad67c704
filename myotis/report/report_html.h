#pragma once

#include <string>

#include "myotis/report/run_record.h"

namespace myotis {

/// The run as one page, with no links to other files. Only its viewer needs scripts.
std::string report_html(const RunRecord& run);

/// Puts the head, the style and the viewer's script round a report's `body`.
std::string html_page(std::string_view title, std::string_view body);

}  // namespace myotis
