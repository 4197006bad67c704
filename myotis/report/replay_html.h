#pragma once

#include <string>

#include "myotis/io/replay_record.h"

namespace myotis {

/// The replay as one page, with no scripts and no links to other files.
std::string replay_html(const ReplayRecord& replay);

}  // namespace myotis
