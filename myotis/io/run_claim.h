#pragma once

#include <filesystem>
#include <initializer_list>

// Call these first, so that no long run is lost to a typo. They throw InputError.
namespace myotis {

/// Makes `folder`. Refuses one that a real base uses and, without `force`, one that holds a run or any of `also`.
void check_run_folder(const std::filesystem::path& folder, bool force, std::initializer_list<const char*> also = {});

/// The same, and then removes the earlier run's files, and no others.
void claim_run_folder(const std::filesystem::path& folder, bool force);

}  // namespace myotis
