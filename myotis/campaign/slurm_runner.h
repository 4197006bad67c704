#pragma once

#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// Flies the pending runs as Slurm job arrays, whose nodes must see the same files as this process, and waits for them.
/// Arrays that an interrupted campaign in `out` left in the queue are waited for first. `sbatch_options` come last, so
/// they win. `jobs` limits each array's tasks at a time, unless it is 0.
void fly_runs_on_slurm(std::span<CampaignRun> runs, const std::filesystem::path& out, int jobs,
                       const std::vector<std::string>& sbatch_options, const CampaignWatcher& watch);

/// Whether arrays of an interrupted campaign may still be writing into `out`.
bool slurm_may_be_flying_into(const std::filesystem::path& out);

}  // namespace myotis
