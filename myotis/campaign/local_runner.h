#pragma once

#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// Flies the pending runs as child processes, `jobs` at a time; 0 means one for each core that this process may use.
void fly_runs_locally(std::span<CampaignRun> runs, int jobs, const CampaignWatcher& watch);

}  // namespace myotis
