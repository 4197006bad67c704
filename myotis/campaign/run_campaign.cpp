#include "myotis/campaign/run_campaign.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/campaign/comparison.h"
#include "myotis/campaign/comparison_html.h"
#include "myotis/campaign/local_runner.h"
#include "myotis/campaign/progress_bar.h"
#include "myotis/campaign/run_plan.h"
#include "myotis/campaign/slurm_runner.h"
#include "myotis/core/errors.h"
#include "myotis/io/file_lock.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

void gather_earlier_runs(std::span<CampaignRun> runs, std::ostream& progress) {
  int outdated = 0;
  for (CampaignRun& run : runs) {
    if (run.pending() && !run.gather() && run.outdated()) ++outdated;
  }
  if (count_finished(runs) > 0) progress << finished_text(runs) << " runs are already finished\n";
  if (outdated > 0) progress << outdated << " to fly again, as the scenario, an override or the program has changed\n";
}

}  // namespace

std::vector<CampaignRun> run_campaign(const Campaign& campaign, const CampaignOptions& options,
                                      std::ostream& progress) {
  make_run_folder(options.out);
  const FileLock lock(options.out / ".lock",
                      options.out.string() + ": another campaign is running here; wait for it, or give another --out");
  const std::filesystem::path out = canonical(options.out);
  if (!options.slurm && slurm_may_be_flying_into(out)) {
    throw InputError(
        out.string() +
        ": Slurm jobs may still be writing here; resume with --slurm, or cancel them and remove the folder slurm/");
  }
  std::vector<CampaignRun> runs = plan_campaign_runs(campaign, absolute(options.program), out);
  if (count_pending(runs) == 0) throw InputError(runs[0].failure);
  gather_earlier_runs(runs, progress);

  const auto write_tables = [&] {
    write_whole_file(out / "results.csv", campaign_runs_csv(runs));
    write_whole_file(out / "means.csv", campaign_means_csv(runs));
    write_whole_file(out / "comparison.html", comparison_html(campaign.title, runs, out));
  };
  CampaignProgressBar bar(runs, progress, options.terminal);
  const CampaignWatcher watch = [&] {
    if (bar.update()) write_tables();
  };
  watch();
  if (options.slurm) {
    fly_runs_on_slurm(runs, out, options.jobs, options.sbatch_options, watch);
  } else {
    fly_runs_locally(runs, options.jobs, watch);
  }
  return runs;
}

}  // namespace myotis
