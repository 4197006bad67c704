#pragma once

#include <string>

#include "myotis/io/replay_record.h"

namespace myotis {

/// The replay as one page, with no links to other files. Only its viewer needs scripts.
std::string replay_html(const ReplayRecord& replay);
/// The joined recordings on one map, with links to their own pages.
std::string merge_html(const MergeRecord& merge);

}  // namespace myotis
