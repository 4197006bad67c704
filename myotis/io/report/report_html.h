#pragma once

#include <string>

#include "myotis/io/run_record.h"

namespace myotis {

/// The run as one page, with no scripts and no links to other files.
std::string report_html(const RunRecord& run);

}  // namespace myotis
