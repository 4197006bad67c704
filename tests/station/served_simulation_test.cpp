#include "tests/io/scratch_folder.h"
#include "tests/station/served_program.h"

namespace myotis {
namespace {

class ServedSimulation : public testing::Test {
 protected:
  void serve(const std::vector<std::string>& flags) {
    const std::filesystem::path scenario = folder_.write("room.yaml", R"(
world: {boxes: [{min: [-5, -5, -1], max: [5, 5, 0]}, {min: [-5, -5, 3], max: [5, 5, 4]}]}
uavs: [{name: red, start: [0, 0, 1]}]
detector: modelled
)");
    std::vector<std::string> command{MYOTIS_PROGRAM, "simulate", scenario, "--out", folder_ / "run"};
    command.insert(command.end(), {"--serve", "127.0.0.1:0"});
    command.insert(command.end(), flags.begin(), flags.end());
    client_ = client_of(program_.emplace(command, folder_ / "log"), folder_ / "log");
  }

  double height_m() const { return client_.get("/api/truth").json()["uavs"][0]["position"][2]; }

  ScratchFolder folder_;
  std::optional<ChildProcess> program_;
  ConsoleClient client_;
};

TEST_F(ServedSimulation, AUavStaysOnTheGroundUntilItsLaunchIsApproved) {
  serve({"--await-approval"});
  client_.command(R"({"command": "speed", "speed": 5})");
  wait_for("the time of a take-off", [&] { return client_.state()["time_s"] > 8; });
  EXPECT_EQ(client_.state()["uavs"][0]["status"]["state"], "waiting_for_approval");
  EXPECT_LT(height_m(), 0.2);

  client_.command(R"({"command": "approve_launch", "uav": "red"})");
  wait_for("the take-off", [&] { return height_m() > 0.5; });
  client_.command(R"({"command": "pause", "paused": true})");
  // An epoch may have been let through already.
  const double paused_s = client_.state()["time_s"];
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  EXPECT_LT(client_.state()["time_s"], paused_s + 0.15);

  program_->ask_to_stop();
  wait_for("the end", [&] { return program_->has_ended(); });
  EXPECT_TRUE(exists(folder_ / "run/summary.json"));
  EXPECT_TRUE(exists(folder_ / "run/base.sqlite"));
}

TEST_F(ServedSimulation, ItLaunchesByItselfAndStaysIfAsked) {
  serve({"--stay", "--set", "duration_s=60", "--set", "battery_s=45"});
  client_.command(R"({"command": "speed", "speed": 100})");
  wait_for("the report", [&] { return exists(folder_ / "run/summary.json"); });
  EXPECT_GT(nlohmann::json::parse(read_file_bytes(folder_ / "run/summary.json"))["uavs"][0]["flight_s"], 1);
  EXPECT_EQ(client_.state()["ended"], true);
  EXPECT_EQ(client_.command(R"({"command": "stop", "uav": "red"})").status, 409);
  program_->ask_to_stop();
  EXPECT_TRUE(program_->succeeds());
}

}  // namespace
}  // namespace myotis
