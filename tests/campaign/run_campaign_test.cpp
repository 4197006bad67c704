#include "myotis/campaign/run_campaign.h"

#include <sstream>
#include <thread>

#include "myotis/campaign/comparison.h"
#include "myotis/campaign/run_plan.h"
#include "myotis/io/child_process.h"
#include "myotis/io/text_file.h"
#include "myotis/vision/detector_network.h"
#include "tests/io/capped_process.h"

namespace myotis {
namespace {

using testing::HasSubstr;

const std::string kYard = "world: {mesh: floor.obj}\nuavs: [{start: [0, 0, 1]}]\nduration_s: 0.2\n";
const std::string kFloor = "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\n";

bool comes_true(const std::function<bool()>& condition) {
  for (int tries = 0; tries < 6000 && !condition(); ++tries) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return condition();
}

bool some_process_mentions(const std::string& text) {
  for (const auto& process : std::filesystem::directory_iterator("/proc")) {
    std::ostringstream words;
    words << std::ifstream(process.path() / "cmdline").rdbuf();
    if (words.str().find(text) != std::string::npos) return true;
  }
  return false;
}

/// The real program flies, by way of a script that notes each flight and kills those with seed 13.
class FlownCampaign : public testing::Test {
 protected:
  FlownCampaign() {
    folder_.write("yard.yaml", kYard);
    folder_.write("floor.obj", kFloor);
    setenv("PATH", ((folder_ / "bin").string() + ':' + path_).c_str(), 1);
  }
  ~FlownCampaign() override { setenv("PATH", path_.c_str(), 1); }

  /// It has the scratch folder in $here.
  std::filesystem::path script(const std::string& name, const std::string& body) const {
    std::filesystem::path file = folder_.write("bin/" + name, "#!/bin/sh\nhere=$(dirname \"$0\")/..\n" + body + '\n');
    permissions(file, std::filesystem::perms::owner_all);
    return file;
  }

  /// The number of flights that it took.
  long fly(const std::string& text) {
    folder_.write("flights", "");
    progress_.str("");
    runs_ = run_campaign(read_campaign_file(folder_.write("c.yaml", text), {}), options_, progress_);
    return std::ranges::count(read_file_bytes(folder_ / "flights"), '\n');
  }

  /// Queues an array, whose tasks run when the queue is next looked at.
  void stand_in_for_slurm() {
    options_.slurm = true;
    script("sbatch", R"(echo "$@" >"$here/sbatch-words"
for word; do case $word in --array=*) range=${word#--array=0-} ;; esac; done
for task in $(seq 0 "${range%\%*}"); do echo "SLURM_ARRAY_TASK_ID=$task sh \"$word\""; done >>"$here/queue")");
    script("squeue", R"(if [ -e "$here/queue" ]; then sh "$here/queue"; rm "$here/queue"; echo 1_0; fi)");
  }

  ScratchFolder folder_;
  const std::string path_ = std::getenv("PATH");
  CampaignOptions options_{.program = script("counted", R"(echo >>"$here/flights"
case "$*" in *"--seed 13 "*) echo "last words"; kill -9 $$ ;; esac
exec ')" MYOTIS_PROGRAM R"(' "$@")"),
                           .out = folder_ / "it's out",
                           .jobs = 2};
  std::ostringstream progress_;
  std::vector<CampaignRun> runs_;
};

TEST_F(FlownCampaign, FliesEachCombinationOnce) {
  const std::string text = R"(
scenarios: [yard.yaml]
seeds: [3, 5]
overrides: {calm: {}, buried: {hazards: [{kind: rockfall, min: [-1, -1, 0], max: [1, 1, 1]}]}})";
  EXPECT_EQ(fly(text), 4);
  const std::string results = read_file_bytes(options_.out / "results.csv");
  EXPECT_THAT(results, HasSubstr("yard,calm,5,finished,0,0,0,1,"));
  EXPECT_THAT(results, HasSubstr("yard,buried,3,finished,0,0,1,0,"));
  EXPECT_THAT(read_file_bytes(runs_[1].folder / "summary.json"), HasSubstr("\"seed\": 5"));
  EXPECT_EQ(progress_.str(), "") << "progress is for a terminal alone";
  options_.terminal = true;
  EXPECT_EQ(fly(text), 0);
  EXPECT_THAT(progress_.str(), HasSubstr("[####################] 4 of 4 runs, 0 failed"));
  EXPECT_EQ(read_file_bytes(options_.out / "results.csv"), results);

  std::string summary = read_file_bytes(runs_[1].folder / "summary.json");
  summary.replace(summary.find("false"), 5, "true");
  std::ofstream(runs_[1].folder / "summary.json") << summary;
  EXPECT_EQ(fly(text), 1) << "an interrupted run is not finished";
}

TEST_F(FlownCampaign, AFullDiskFailsTheRunOrTheCampaign) {
  const std::string text = "scenarios: [yard.yaml]";
  EXPECT_THAT(failure_on_full_disk(100, [&] { fly(text); }), HasSubstr("results.csv"));
  EXPECT_FALSE(exists(options_.out / "results.csv"));
  EXPECT_EQ(failure_on_full_disk(8000, [&] { fly(text); }), "no failure");
  EXPECT_THAT(runs_.at(0).failure, HasSubstr("cannot write"));
  EXPECT_FALSE(exists(runs_[0].folder / "summary.json"));
}

TEST_F(FlownCampaign, FliesAGeneratedWorld) {
  fly("scenarios: [{generate: {kind: urban, length_m: 40}, set: {duration_s: 0.2}}]");
  EXPECT_THAT(read_file_bytes(options_.out / "results.csv"), HasSubstr("urban-40,default,1,finished"));
}

TEST_F(FlownCampaign, FliesAgainOnlyWhatChanged) {
  const std::string text = "scenarios: [yard.yaml]\noverrides:\n  a: {}\n  b: {battery_s: 9";
  EXPECT_EQ(fly(text + "}"), 2);
  EXPECT_EQ(fly(text + "0}"), 1);
  EXPECT_THAT(progress_.str(), HasSubstr("1 to fly again"));
  folder_.write("yard.yaml", kYard + "# A comment\n");
  EXPECT_EQ(fly(text + "0}"), 0);
  folder_.write("floor.obj", kFloor + "v 0 0 -1\nf 1 2 4\n");
  EXPECT_EQ(fly(text + "0}"), 2);
  std::ofstream(options_.program, std::ios::app) << "# Another build\n";
  EXPECT_EQ(fly(text + "0}"), 2);
  resize_file(runs_[0].folder / "summary.json", 100);
  EXPECT_EQ(fly(text + "0}"), 1);
}

TEST_F(FlownCampaign, CountsTheNetworkAmongItsInputs) {
  const auto file = folder_.write("c.yaml", "scenarios: [{file: yard.yaml, set: {model.file: a.onnx}}]");
  const auto fingerprint = [&](const std::string& onnx) {
    folder_.write("a.onnx", onnx);
    const CampaignRun run = plan_campaign_runs(read_campaign_file(file, {}), options_.program, options_.out).at(0);
    EXPECT_EQ(run.failure, "");
    return run.fingerprint;
  };
  const std::string onnx = built_in_network().onnx;
  const std::string first = fingerprint(onnx);
  EXPECT_EQ(fingerprint(onnx), first);
  EXPECT_NE(fingerprint(onnx + "\x32\x04note"), first) << "the same network with a doc_string";
}

TEST_F(FlownCampaign, KeepsGoingAfterFailuresAndTriesThemAgain) {
  const std::string text = "scenarios: [gone.yaml, yard.yaml]\nseeds: [13, 1]";
  options_.jobs = 1;
  EXPECT_EQ(fly(text), 2);
  EXPECT_THAT(runs_[0].failure, HasSubstr("gone.yaml does not exist"));
  EXPECT_EQ(runs_[2].failure, "signal 9 (Killed): last words");
  EXPECT_TRUE(runs_[3].measures);
  EXPECT_EQ(fly(text), 1);
  EXPECT_THAT(complaint_of([&] { fly("scenarios: [{file: yard.yaml, set: {batery_s: 1}}]"); }), HasSubstr("battery_s"));
}

TEST_F(FlownCampaign, ResumesAfterItWasKilled) {
  const std::string text = "scenarios: [yard.yaml]\noverrides:\n  quick: {}\n  second: ";
  const std::filesystem::path second = options_.out / "runs/yard/second/seed-1";
  options_.program = MYOTIS_PROGRAM;
  {
    const auto endless = folder_.write("endless.yaml", text + "{duration_s: 86400, uavs.0.launch_s: 80000}");
    const ChildProcess killed({MYOTIS_PROGRAM, "campaign", endless, "--out", options_.out, "--jobs", "1"},
                              folder_ / "log");
    ASSERT_TRUE(comes_true([&] { return some_process_mentions(second); }));
    EXPECT_THAT(complaint_of([&] { fly(text); }), HasSubstr("another campaign is running here"));
  }
  EXPECT_TRUE(comes_true([&] { return !some_process_mentions(second); }));
  EXPECT_FALSE(exists(second / "summary.json")) << "it flew on alone";
  const auto kept = folder_.write("it's out/runs/yard/quick/seed-1/kept", "");
  fly(text);
  EXPECT_EQ(count_finished(runs_), 2);
  EXPECT_TRUE(exists(kept));
}

TEST_F(FlownCampaign, SubmitsTheMissingRunsToSlurmAndGathersThem) {
  fly("scenarios: [yard.yaml]");
  stand_in_for_slurm();
  options_.sbatch_options = {"--mem=1G"};
  EXPECT_EQ(fly("scenarios: [yard.yaml]\nseeds: [1, 13, 2, 3]"), 3);
  EXPECT_THAT(read_file_bytes(folder_ / "sbatch-words"), HasSubstr("--array=0-2%2 --mem=1G"));
  EXPECT_THAT(runs_[1].failure, HasSubstr("last words"));
  EXPECT_THAT(read_file_bytes(options_.out / "means.csv"), HasSubstr("yard,default,4,3,"));
}

TEST_F(FlownCampaign, WaitsForTheArrayOfAnInterruptedCampaign) {
  const std::string text = "scenarios: [yard.yaml]\nseeds: [1, 2]";
  stand_in_for_slurm();
  script("squeue", "exit 1");
  EXPECT_THROW(fly(text), std::runtime_error);
  options_.slurm = false;
  EXPECT_THAT(complaint_of([&] { fly(text); }), HasSubstr("resume with --slurm"));
  stand_in_for_slurm();
  script("sbatch", "exit 1");
  EXPECT_EQ(fly(text), 2);
  EXPECT_EQ(count_finished(runs_), 2);
}

TEST_F(FlownCampaign, PassesOnWhySlurmRefused) {
  stand_in_for_slurm();
  script("sbatch", "echo invalid partition >&2; exit 1");
  EXPECT_THAT([&] { fly("scenarios: [yard.yaml]"); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("sbatch failed: invalid partition")));
  options_.slurm = false;
  EXPECT_EQ(fly("scenarios: [yard.yaml]"), 1);
}

}  // namespace
}  // namespace myotis
