#pragma once

#include <filesystem>

#include "myotis/briefing/knowledge.h"

namespace myotis {

/// For a run that kept no database, as in Myotis 0.1: the finds of its artifacts.csv, and no walls. Throws InputError.
Knowledge knowledge_of_older_run(const std::filesystem::path& folder);

}  // namespace myotis
