#pragma once

#include "myotis/campaign/campaign_run.h"

namespace myotis {

/// Of one measure, over the runs that have it.
struct MeasureSpread {
  int count = 0;
  double mean = 0;
  /// The sample's standard deviation; nothing for fewer than two runs.
  std::optional<double> deviation;
  double min = 0;
  double max = 0;

  MeasureSpread(std::span<const CampaignRun> runs, std::size_t measure);
  /// "4.5 ± 0.7"
  std::string text(int decimals) const;
};

/// Each stretch of runs that differ only in their seeds.
std::vector<std::span<const CampaignRun>> seed_groups(std::span<const CampaignRun> runs);
std::size_t count_finished(std::span<const CampaignRun> runs);
std::size_t count_pending(std::span<const CampaignRun> runs);
/// "4 of 5"
std::string finished_text(std::span<const CampaignRun> runs);

/// A row for each run.
std::string campaign_runs_csv(std::span<const CampaignRun> runs);
/// A row for each scenario and override.
std::string campaign_means_csv(std::span<const CampaignRun> runs);
std::string campaign_means_markdown(std::span<const CampaignRun> runs);

}  // namespace myotis
