#pragma once

#include <filesystem>

#include "myotis/briefing/briefing.h"

namespace myotis {

/// Of a run's folder or a base's, which may be in use. Nothing in it is changed. Throws InputError.
Knowledge read_knowledge(const std::filesystem::path& folder);

/// Replaces an earlier briefing there, its pictures included.
void write_briefing_folder(const Briefing& briefing, const std::filesystem::path& folder);

}  // namespace myotis
