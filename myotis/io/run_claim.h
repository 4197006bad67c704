#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "myotis/io/file_lock.h"

// Call these once the inputs are open and before the work, so that no long run is lost to a typo. They throw
// InputError. The lock that they give keeps other runs out of the folder, so hold it until all is written.
namespace myotis {

/// Makes `folder`. Refuses one that another run or a real base uses, one in which a run's files or any of `also` are
/// inputs (see InputGuard) and, without `force`, one that holds any of those at all.
[[nodiscard]] FileLock check_run_folder(const std::filesystem::path& folder, bool force,
                                        const std::vector<std::string>& also = {});

/// The same for a mission of UAVs with these names. It then removes the earlier run's files, and no others.
[[nodiscard]] FileLock claim_run_folder(const std::filesystem::path& folder, bool force,
                                        const std::vector<std::string>& uav_names);

}  // namespace myotis
