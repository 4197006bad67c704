#pragma once

#include <ostream>

#include "myotis/campaign/campaign_file.h"
#include "myotis/campaign/campaign_run.h"

namespace myotis {

struct CampaignOptions {
  /// The `myotis` that flies the runs.
  std::filesystem::path program;
  std::filesystem::path out;
  /// Runs at a time; 0 for one a core, or as many as Slurm allows.
  int jobs = 0;
  bool slurm = false;
  std::vector<std::string> sbatch_options;
  /// Whether the progress goes to a terminal.
  bool terminal = false;
};

/// Flies the runs that `options.out` does not hold yet, and writes results.csv, means.csv and comparison.html there.
/// Each run comes back finished or failed. Throws InputError if the folder is unfit or no scenario loads.
std::vector<CampaignRun> run_campaign(const Campaign& campaign, const CampaignOptions& options, std::ostream& progress);

}  // namespace myotis
