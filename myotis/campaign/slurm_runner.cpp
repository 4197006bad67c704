#include "myotis/campaign/slurm_runner.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "myotis/io/child_process.h"
#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// Slurm's default MaxArraySize allows this many.
constexpr std::size_t kMaxArrayTasks = 1000;
/// A busy controller times out now and then.
constexpr int kMaxQueueFailures = 5;

std::string quoted_for_shell(std::string_view word) {
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + '\'';
}

std::string array_script(std::span<CampaignRun* const> tasks) {
  std::string script = "#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n";
  for (std::size_t task = 0; task < tasks.size(); ++task) {
    script += fmt::format("{}) exec", task);
    for (const std::string& word : tasks[task]->command) script += ' ' + quoted_for_shell(word);
    script += fmt::format(" >{} 2>&1 ;;\n", quoted_for_shell(tasks[task]->log_file().string()));
  }
  return script + "esac\n";
}

/// One campaign's jobs. They go by a name made of its folder, which finds them again after any interruption.
class SlurmJobs {
 public:
  explicit SlurmJobs(const std::filesystem::path& out)
      : folder_(out / "slurm"), name_(fmt::format("myotis-{:016x}", hash_value(out))) {}

  /// Exists from before a job is submitted until the queue has been seen empty.
  std::filesystem::path marker() const { return folder_ / "submitted"; }

  void submit(std::span<CampaignRun* const> tasks, int jobs, const std::vector<std::string>& options) const {
    const std::filesystem::path script = folder_ / "array.sh";
    write_whole_file(script, array_script(tasks));
    std::vector<std::string> command{
        "sbatch",
        "--job-name=" + name_,
        "--cpus-per-task=1",
        "--chdir=" + folder_.string(),
        "--output=%A_%a.out",
        fmt::format("--array=0-{}{}", tasks.size() - 1, jobs > 0 ? fmt::format("%{}", jobs) : "")};
    command.insert(command.end(), options.begin(), options.end());
    command.push_back(script);
    const bool first = !exists(marker());
    write_whole_file(marker(), name_ + '\n');
    if (succeeds(command)) return;
    if (first) remove(marker());
    fail("sbatch");
  }

  void wait(std::span<CampaignRun> runs, const CampaignWatcher& watch) const {
    std::chrono::milliseconds pause(100);
    for (int failures = 0; exists(marker()); watch()) {
      std::this_thread::sleep_for(pause);
      pause = std::min<std::chrono::milliseconds>(2 * pause, std::chrono::seconds(5));
      if (succeeds({"squeue", "--noheader", "--all", "--format=%i", "--name=" + name_})) {
        failures = 0;
        if (answer().empty()) remove(marker());
      } else if (++failures == kMaxQueueFailures) {
        fail("squeue");
      }
      for (CampaignRun& run : runs) {
        if (run.pending()) run.gather();
      }
    }
  }

 private:
  bool succeeds(const std::vector<std::string>& command) const {
    return ChildProcess(command, folder_ / "answer.txt").succeeds();
  }
  /// On one line.
  std::string answer() const {
    std::string text = read_file_bytes(folder_ / "answer.txt");
    std::ranges::replace(text, '\n', ' ');
    return std::string(trimmed(text));
  }
  [[noreturn]] void fail(std::string_view program) const {
    throw std::runtime_error(fmt::format("{} failed: {}", program, answer()));
  }

  std::filesystem::path folder_;
  std::string name_;
};

}  // namespace

void fly_runs_on_slurm(std::span<CampaignRun> runs, const std::filesystem::path& out, int jobs,
                       const std::vector<std::string>& sbatch_options, const CampaignWatcher& watch) {
  const SlurmJobs slurm(out);
  slurm.wait(runs, watch);
  std::vector<CampaignRun*> tasks;
  for (CampaignRun& run : runs) {
    if (!run.pending() || run.gather()) continue;
    run.prepare();
    tasks.push_back(&run);
  }
  for (std::size_t first = 0; first < tasks.size(); first += kMaxArrayTasks) {
    slurm.submit(std::span(tasks).subspan(first, std::min(kMaxArrayTasks, tasks.size() - first)), jobs, sbatch_options);
  }
  slurm.wait(runs, watch);
  for (CampaignRun* run : tasks) run->conclude("its Slurm task left no summary");
  watch();
}

bool slurm_may_be_flying_into(const std::filesystem::path& out) { return exists(SlurmJobs(out).marker()); }

}  // namespace myotis
