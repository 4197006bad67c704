// The real `myotis base`, with the test as its UAV, its air and its referee.
#include "myotis/station/field_base.h"

#include <atomic>
#include <set>

#include "tests/comms/eavesdropper.h"
#include "tests/comms/sample_messages.h"
#include "tests/io/scratch_folder.h"
#include "tests/station/served_program.h"

namespace myotis {
namespace {

class FieldBaseTest : public testing::Test {
 protected:
  FieldBaseTest() {
    make_team_key_file(folder_ / "team.key");
    folder_.write("base.yaml", fmt::format(R"(
mission_start: {}
uavs: [{{name: red}}]
radio: {{listen: "127.0.0.1:0", peers: ["{}"], key_file: team.key}}
console: 127.0.0.1:0
scoring_url: http://{}/score
report_limit: 1000
settings: {{final_phase_s: 3600}}
)",
                                           std::time(nullptr) - 1, air_.address().text(), referee_.address().text()));
    const TeamRadioConfig config = load_field_base_config(folder_ / "base.yaml", {}).radio;
    clock_.emplace(config.mission_start);
    radio_.emplace(1, config);
  }

  void launch() { base_.emplace(std::vector<std::string>{MYOTIS_PROGRAM, "base", folder_ / "base.yaml"}, log_); }
  void start() {
    launch();
    client_ = client_of(*base_, log_);
  }

  void step_uav() {
    while (const auto datagram = air_.receive()) {
      const bool from_uav = datagram->from == radio_->socket().address();
      if (!from_uav) base_address_ = datagram->from;
      if (base_address_) air_.send(from_uav ? *base_address_ : radio_->socket().address(), datagram->bytes);
    }
    const Time now = clock_->now();
    for (const Packet& packet : radio_->receive(now)) {
      heard_(packet);
      uav_.on_packet(now, packet);
    }
    for (const Command& command : uav_.take_commands()) {
      obeyed_.push_back(std::lround(command.position.x()));
      uav_.acknowledge(command, {});
    }
    artifacts_acknowledged_ = heard_.receipt_for(1);
    radio_->send_from(now, uav_);
  }

  void fly_until(const std::string& what, const std::function<bool()>& condition) {
    wait_for(what, [&] {
      step_uav();
      return condition();
    });
  }

  void find_artifact() {
    ++found_;
    uav_.publish(sample_hypothesis(found_, {20.0 * found_, 0, 0}));
  }

  /// Each has a position of its own.
  void give_command() {
    const std::string body = R"({"command": "plan_to_position", "uav": "red", "position": [)";
    if (client_.command(body + std::to_string(++commands_given_) + ", 0, 0]}").status == 200) {
      commands_acknowledged_.push_back(commands_given_);
    }
  }

  std::vector<long> commands_at_base() const {
    std::vector<long> numbers;
    const nlohmann::json state = client_.state();
    for (const auto& command : state["commands"]) numbers.push_back(command["position"][0]);
    return numbers;
  }

  /// Kills the base in the midst of its work.
  void work_and_kill(Random& random) {
    find_artifact();
    fly_until("a receipt", [&] { return artifacts_acknowledged_ == found_; });
    std::atomic<bool> killed = false;
    const std::jthread killer([&, delay_s = random.chance(0.3) ? 0 : random.uniform(0, 0.3)] {
      std::this_thread::sleep_for(duration_of(delay_s));
      base_.reset();
      killed = true;
    });
    fly_until("the kill", [&] {
      if (artifacts_acknowledged_ == found_) find_artifact();
      give_command();
      return killed.load();
    });
  }

  HttpResponse judge(const HttpRequest& request) {
    const std::lock_guard lock(mutex_);
    reported_.push_back(nlohmann::json::parse(request.body));
    // Leaves time for a kill between a report and its result.
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
    return {.body = R"({"scored": true})"};
  }

  ScratchFolder folder_;
  const std::filesystem::path log_ = folder_ / "log";
  std::mutex mutex_;
  std::vector<nlohmann::json> reported_;
  HttpListener referee_{SocketAddress::loopback(), [this](const HttpRequest& request) { return judge(request); }};
  UdpSocket air_{SocketAddress::loopback()};
  std::optional<SocketAddress> base_address_;
  std::optional<MissionWallClock> clock_;
  std::optional<TeamRadio> radio_;
  NetworkNode uav_{1};
  Eavesdropper heard_;
  std::optional<ChildProcess> base_;
  ConsoleClient client_;

  std::uint32_t found_ = 0;
  std::uint32_t artifacts_acknowledged_ = 0;
  long commands_given_ = 0;
  std::vector<long> commands_acknowledged_;
  std::vector<long> obeyed_;
};

TEST_F(FieldBaseTest, KilledAtAnyMomentItKeepsAllThatItAcknowledgedAndRepeatsNoReport) {
  Random random(1);
  double start_up_s = 0.2;
  for (int life = 0; life < 12; ++life) {
    launch();
    std::this_thread::sleep_for(duration_of(random.uniform(0.6, 1) * start_up_s));
    base_.reset();

    // The air is still, so all that it shows is from its disk.
    const Time launched = clock_->now();
    start();
    start_up_s = seconds(clock_->now() - launched);
    EXPECT_GE(client_.state()["hypotheses"].size(), artifacts_acknowledged_);
    EXPECT_TRUE(std::ranges::includes(commands_at_base(), commands_acknowledged_));
    work_and_kill(random);
  }

  start();
  fly_until("the last report and answer", [&] {
    const nlohmann::json state = client_.state();
    const auto is_open = [](const nlohmann::json& command) { return command["state"] == "pending"; };
    return state["reports"].size() >= found_ && state["reports"].back()["result"] != "pending" &&
           std::none_of(state["commands"].begin(), state["commands"].end(), is_open);
  });
  EXPECT_EQ(obeyed_, commands_at_base());
  const nlohmann::json state = client_.state();
  EXPECT_EQ(state["hypotheses"].size(), found_);
  EXPECT_EQ(state["reports"].size(), found_);
  base_->ask_to_stop();
  EXPECT_TRUE(base_->succeeds());
  EXPECT_EQ(std::ranges::count(read_file_bytes(folder_ / "base/reports.csv"), '\n'), found_ + 1);

  const std::lock_guard lock(mutex_);
  std::set<double> places;
  for (const nlohmann::json& report : reported_) {
    EXPECT_TRUE(places.insert(report["position"][0].get<double>()).second) << report;
    EXPECT_EQ(report["position"], state["reports"].at(report["id"].get<int>() - 1)["position"]);
  }
  EXPECT_GE(reported_.size(), state["score"].get<std::size_t>());
  RecordProperty("artifacts", static_cast<int>(found_));
  RecordProperty("reports_received", static_cast<int>(reported_.size()));
  RecordProperty("score", state["score"].get<int>());
  RecordProperty("commands", static_cast<int>(obeyed_.size()));
}

TEST_F(FieldBaseTest, AReportIsScoredAndTheTokenOutlivesARestart) {
  start();
  find_artifact();
  fly_until("the score", [&] { return client_.state()["score"] == 1; });
  const std::string token = client_.token;
  start();
  EXPECT_EQ(client_.token, token);
  EXPECT_EQ(client_.state()["score"], 1);
}

TEST_F(FieldBaseTest, BadConfigsAreExplained) {
  const std::map<std::string, std::string> cases{
      {"format=2", "newer Myotis"},         {"uavs=[]", "at least one"},
      {"uavs.1.name=red", "is taken"},      {"uavs.0.name=red leader", "cannot name a folder"},
      {"console=8080", "HOST:PORT"},        {"scoring_url=https://127.0.0.1/", "plain HTTP"},
      {"consol=127.0.0.1:0", "unknown key"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(complaint_of([&] { load_field_base_config(folder_ / "base.yaml", {bad.first}); }),
                testing::HasSubstr(bad.second));
  }
  EXPECT_THAT(complaint_of([&] { lasting_console_token(folder_.write("token", "short\n")); }),
              testing::HasSubstr("not a token"));
}

TEST(ScoringEndpointTest, OnlyAReportThatCannotHaveArrivedMayBeSentAgain) {
  const std::map<std::string, HttpResponse> answers{{"/hit", {200, R"({"scored": true})"}},
                                                    {"/miss", {200, R"({"scored": false})"}},
                                                    {"/odd", {200, R"({"scored": 1})"}},
                                                    {"/broken", {500, R"({"scored": true})"}}};
  const HttpListener referee(SocketAddress::loopback(),
                             [&](const HttpRequest& asked) { return answers.at(asked.path); });
  const auto submit = [](const SocketAddress& address, const std::string& path) {
    return ScoringEndpoint::parse("http://" + address.text() + path, "").submit(1, {});
  };
  EXPECT_EQ(submit(referee.address(), "/hit"), ReportResult::kScored);
  EXPECT_EQ(submit(referee.address(), "/miss"), ReportResult::kMissed);
  EXPECT_EQ(submit(referee.address(), "/odd"), ReportResult::kUnknown);
  EXPECT_EQ(submit(referee.address(), "/broken"), ReportResult::kUnknown);

  // It holds a port, and does not listen on it.
  const int deaf = socket(AF_INET, SOCK_STREAM, 0);
  const sockaddr_in any_port{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
  ASSERT_EQ(bind(deaf, reinterpret_cast<const sockaddr*>(&any_port), sizeof(any_port)), 0);
  EXPECT_EQ(submit(SocketAddress::of_socket(deaf), "/"), std::nullopt);
  close(deaf);
}

}  // namespace
}  // namespace myotis
