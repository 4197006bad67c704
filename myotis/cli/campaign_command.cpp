#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "myotis/campaign/comparison.h"
#include "myotis/campaign/run_campaign.h"
#include "myotis/cli/commands.h"
#include "myotis/cli/terminal.h"

namespace myotis {
namespace {

struct CampaignArguments {
  std::string file;
  std::string scenario_folder;
  std::string out;
  CampaignOptions options;
};

void campaign(const CampaignArguments& arguments) {
  CampaignOptions options = arguments.options;
  options.program = std::filesystem::read_symlink("/proc/self/exe");
  options.out = arguments.out;
  options.terminal = shows_progress();
  std::ostream nowhere(nullptr);
  const std::vector<CampaignRun> runs = run_campaign(read_campaign_file(arguments.file, arguments.scenario_folder),
                                                     options, is_quiet() ? nowhere : std::cerr);
  say("{}\nComparison: {}\n", campaign_means_markdown(runs), (options.out / "comparison.html").string());
  if (const std::size_t failed = runs.size() - count_finished(runs); failed > 0) {
    throw std::runtime_error(fmt::format("{} of {} runs failed; {} says why, and the same command tries them again",
                                         failed, runs.size(), (options.out / "results.csv").string()));
  }
}

}  // namespace

void add_campaign_command(CLI::App& app) {
  const auto arguments = std::make_shared<CampaignArguments>();
  CLI::App& command = *app.add_subcommand("campaign", "Fly many missions, and compare them");
  command.add_option("file", arguments->file, "A campaign file")->required();
  command.add_option("--out", arguments->out, "The campaign's folder; finished runs in it are kept")
      ->type_name("DIR")
      ->required();
  command
      .add_option("--scenarios", arguments->scenario_folder,
                  "Holds the scenario files that are not beside the campaign file")
      ->type_name("DIR")
      ->envname("MYOTIS_SCENARIOS");
  command.add_option("-j,--jobs", arguments->options.jobs, "Runs at a time (default: one a core)")
      ->check(CLI::Range(1, 100'000).description(""));
  CLI::Option* slurm =
      command.add_flag("--slurm", arguments->options.slurm, "Submit the runs as a Slurm job array, and wait for them");
  command
      .add_option("--sbatch", arguments->options.sbatch_options, "Pass an option to sbatch, as in --sbatch=--mem=3G")
      ->type_name("OPTION")
      ->allow_extra_args(false)
      ->needs(slurm);
  command.footer(
      "Examples:\n"
      "  myotis campaign strategies.yaml --out runs/strategies\n"
      "  myotis campaign soak.yaml --out runs/soak --slurm --sbatch=--mem=3G");
  command.callback([arguments] { campaign(*arguments); });
}

}  // namespace myotis
