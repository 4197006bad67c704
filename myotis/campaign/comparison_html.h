#pragma once

#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// A page that needs no network. It lies in `out`, and links to each run's report.
std::string comparison_html(std::string_view title, std::span<const CampaignRun> runs,
                            const std::filesystem::path& out);

}  // namespace myotis
