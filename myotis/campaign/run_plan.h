#pragma once

#include "myotis/campaign/campaign_file.h"
#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// The campaign's runs, by scenario, then override, then seed, for `program` to fly into the folder `out`; both are
/// absolute. Each scenario is loaded to take its fingerprint, and the runs of one that does not load have failed.
std::vector<CampaignRun> plan_campaign_runs(const Campaign& campaign, const std::filesystem::path& program,
                                            const std::filesystem::path& out);

}  // namespace myotis
