#pragma once

#include <filesystem>

namespace myotis {

/// Makes `folder` ready for a run. If it holds one already, throws InputError, or with `force` removes that run's
/// files, and no others. Call it first, so that no long run is lost to a typo.
void claim_run_folder(const std::filesystem::path& folder, bool force);

}  // namespace myotis
