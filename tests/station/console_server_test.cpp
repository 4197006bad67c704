#include "myotis/scenario/solid_mesh.h"
#include "tests/station/station_fixture.h"

namespace myotis {
namespace {

using ConsoleApi = StationFixture;
using nlohmann::json;
using testing::HasSubstr;

constexpr const char* kStopRed = R"({"command": "stop", "uav": "red"})";

TEST_F(ConsoleApi, TheStateHoldsWhatCameByRadioAndNothingBefore) {
  const json before = client_.state();
  EXPECT_EQ(before["uavs"][0], json::parse(R"({"id": 1, "name": "red", "last_heard_s": null, "launch_approved": null,
                                               "status": null, "battery_full_s": 0, "trail": [], "map": null})"));
  EXPECT_FALSE(before.contains("simulation"));

  explore();
  const json state = client_.state();
  const json& red = state["uavs"][0];
  EXPECT_EQ(red["status"], json::parse(R"({"time_s": 8, "state": "flying_to_landing_spot", "position": [5, 6, 7],
                                           "goal": null, "battery_s": 900, "time_home_s": 40, "faults": ["imu"]})"));
  EXPECT_GE(red["battery_full_s"], 900);
  EXPECT_EQ(red["trail"], json::parse("[[0, 0, 0], [5, 6, 7]]"));
  EXPECT_EQ(red["map"]["segments"].size(), 12U);
  EXPECT_EQ(red["map"]["portals"][0], json::parse("[0, 1]"));
  EXPECT_GT(red["last_heard_s"], 10);
  EXPECT_EQ(state["links"].size(), 2U);
  ASSERT_EQ(state["hypotheses"].size(), 2U);
  const json& backpack = state["hypotheses"][0];
  EXPECT_EQ(backpack["seen_by"], json(config_.uav_names));
  EXPECT_EQ(backpack["covariance"], json::parse("[[0.29, 0, 0], [0, 0.04, 0], [0, 0, 0.04]]"));
  EXPECT_EQ(client_.get(backpack["picture"]).body, std::string(300, 'p'));
  for (const std::string id : {"2", "0", "9", "", "1x"}) EXPECT_EQ(client_.get("/api/pictures/" + id).status, 404);
}

TEST_F(ConsoleApi, CommandsArePendingUntilTheUavAnswers) {
  EXPECT_EQ(client_.command(R"({"command": "approve_launch", "uav": "red"})").body, R"({"id":1})");
  client_.command(R"({"command": "land", "uav": "red"})");
  client_.command(R"({"command": "block", "uav": "red", "position": [1, 2.04, 3], "radius_m": 4, "height_m": 5})");
  EXPECT_EQ(client_.state()["commands"][2],
            json::parse(R"({"id": 3, "time_s": 0, "uav": "red", "command": "block", "position": [1, 2, 3],
                            "radius_m": 4, "height_m": 5, "state": "pending", "reason": ""})"));
  network_.run(5);
  const json state = client_.state();
  EXPECT_EQ(state["uavs"][0]["launch_approved"], true);
  EXPECT_EQ(state["commands"][1]["state"], "refused");
  EXPECT_EQ(state["commands"][1]["reason"], "no \uFFFD<b>");
  EXPECT_EQ(state["commands"][2]["state"], "acknowledged");
}

TEST_F(ConsoleApi, TheOperatorCorrectsReportsAndRejects) {
  explore();
  EXPECT_EQ(client_.command(R"({"command": "correct_class", "hypothesis": 3, "class": "helmet"})").status, 200);
  EXPECT_EQ(client_.command(R"({"command": "report", "hypothesis": 1})").status, 200);
  EXPECT_EQ(client_.command(R"({"command": "reject", "hypothesis": 2})").status, 200);
  EXPECT_TRUE(report(ReportResult::kScored));
  EXPECT_EQ(client_.command(R"({"command": "report", "hypothesis": 1})").status, 409);
  const json state = client_.state();
  EXPECT_EQ(state["score"], 1);
  EXPECT_EQ(state["reports_left"], 24);
  EXPECT_EQ(state["reports"], json::parse(R"([{"id": 1, "time_s": 11, "class": "helmet", "position": [10.5, 0, 0],
                                               "hypothesis": 1, "by": "operator", "result": "scored"}])"));
  EXPECT_EQ(client_.get("/api/artifacts.csv").body,
            "id,class,x,y,z,sigma_m,confidence,detections,seen_by,last_seen_s,verdict,result\n"
            R"(1,helmet,10.5,0.0,0.0,0.61,0.80,20,"red '=1+2;'@""x""",900.0,report,scored)"
            "\n");
}

TEST_F(ConsoleApi, ABadCommandIsExplainedAndChangesNothing) {
  const std::map<std::string, std::string> cases{
      {"", "not a JSON object"},
      {"[1]", "not a JSON object"},
      {R"({"a":)" + std::string(2000, '[') + std::string(2000, ']') + "}", "not a JSON object"},
      {"{}", "command: missing"},
      {R"({"command": "dance"})", "'dance' is unknown"},
      {R"({"command": "stop", "uav": "blue"})", "no 'blue'"},
      {R"({"command": "stop", "uav": "red", "speed": 1})", "unknown key"},
      {R"({"command": "plan_to_position", "uav": "red"})", "position: missing"},
      {R"({"command": "plan_to_position", "uav": "red", "position": [1, 2, 1e30]})", "position"},
      {R"({"command": "block", "uav": "red", "position": [1, 2, 3], "radius_m": -1, "height_m": 1})", "radius_m"},
      {R"({"command": "reject", "hypothesis": 1})", "no hypothesis 1"},
      {R"({"command": "correct_class", "hypothesis": 1, "class": "cat"})", "one of survivor"},
      {R"({"command": "pause", "paused": true})", "not in a simulator"}};
  for (const auto& [body, cause] : cases) {
    const HttpAnswer answer = client_.command(body);
    EXPECT_EQ(answer.status, 400) << body;
    EXPECT_THAT(answer.json()["error"].get<std::string>(), HasSubstr(cause));
  }
  EXPECT_TRUE(client_.state()["commands"].empty());
}

TEST_F(ConsoleApi, CommandsAlwaysNeedTheToken) {
  for (const char* token : {"", "0123456789abcde", "0123456789abcdeF", "0123456789abcdef0"}) {
    client_.token = token;
    EXPECT_EQ(client_.command(kStopRed).status, 401);
    EXPECT_TRUE(client_.state()["commands"].empty());
  }
}

// The rule alone, so that the test opens no port beyond loopback.
TEST(ConsoleAccess, BeyondLoopbackAllButThePageNeedsTheToken) {
  const ConsoleAddress everywhere = ConsoleAddress::parse("0.0.0.0:8080", "");
  const auto status = [&](const std::string& path, const std::string& host, const std::string& authorization) {
    const HttpRequest request{"GET", path, host, std::nullopt, authorization, "", "192.0.2.7"};
    return refusal_of_access(request, everywhere, "secret").value_or(HttpResponse()).status;
  };
  EXPECT_EQ(status("/", "192.0.2.7:8080", ""), 200);
  for (const char* path : {"/api/state", "/api/pictures/1", "/api/artifacts.csv", "/api/truth", "/api/truth/world"}) {
    EXPECT_EQ(status(path, "localhost:8080", ""), 401);
    EXPECT_EQ(status(path, "192.0.2.7:8080", "Bearer secret"), 200);
    EXPECT_EQ(status(path, "192.0.2.8:8080", "Bearer secret"), 403);
  }
}

TEST_F(ConsoleApi, ForeignOriginsAndHostsAreRefusedEvenWithTheToken) {
  const std::string own = fmt::format("Origin: http://127.0.0.1:{}\r\n", client_.port);
  for (const std::string origin : {"http://evil.example", "null", "http://127.0.0.1:1"}) {
    EXPECT_EQ(client_.command(kStopRed, "Origin: " + origin + "\r\n").status, 403);
    EXPECT_EQ(client_.get("/api/state", fmt::format("{}Origin: {}\r\n", own, origin)).status, 403);
  }
  for (const char* host : {"evil.example", "127.0.0.1.evil.example", "localhost:80@evil.example", ""}) {
    EXPECT_EQ((ConsoleClient{client_.port, kToken, host}.get("/").status), 403) << host;
  }
  EXPECT_EQ(http_exchange(client_.port, "GET /api/state HTTP/1.0\r\n\r\n").status, 403);
  EXPECT_EQ((ConsoleClient{client_.port, "", "LocalHost"}.get("/").status), 200);
  EXPECT_EQ(client_.command(kStopRed, own).body, R"({"id":1})");
}

TEST_F(ConsoleApi, RequestsAreLimitedInSize) {
  EXPECT_EQ(client_.command(kStopRed + std::string(5000, ' ')).status, 413);
  EXPECT_EQ(client_.command(std::string(1'000'000, ' ')).status, 413);
  EXPECT_EQ(client_.command(kStopRed, "Transfer-Encoding: chunked\r\n").status, 400);
  EXPECT_EQ(client_.command(kStopRed, "Content-Encoding: gzip\r\n").status, 400);
  std::string many_headers;
  for (int i = 0; i < 5000; ++i) many_headers += fmt::format("X-{}: 1\r\n", i);
  EXPECT_EQ(client_.command(kStopRed, many_headers).status, 400);
  EXPECT_EQ(client_.request("POST /" + std::string(8000, 'a'), "", "{}").status, 404);
  EXPECT_TRUE(http_exchange(client_.port, "nonsense\r\n\r\n").json().contains("error"));
  EXPECT_TRUE(client_.state()["commands"].empty());
}

TEST_F(ConsoleApi, ThePageMayRunOnlyItsOwnScriptsAndHoldsNoMissionData) {
  const HttpAnswer page = client_.get("/", "Accept-Encoding: br\r\nRange: bytes=5-1000000000\r\n");
  EXPECT_EQ(page.status, 200);
  EXPECT_THAT(page.head, HasSubstr("Content-Security-Policy: " + content_policy_for(page.body)));
  EXPECT_THAT(page.head, HasSubstr("X-Content-Type-Options: nosniff"));
  EXPECT_EQ(page.body.find(config_.title), std::string::npos);
  EXPECT_THAT(content_policy_for("<p><script type=module>abc</script>"),
              HasSubstr("script-src 'sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=';"));
}

TEST_F(ConsoleApi, ASecondServerCannotShareThePort) {
  EXPECT_THAT(complaint_of([&] { HttpListener::try_address(SocketAddress::loopback(client_.port)); }),
              HasSubstr("already in use"));
}

TEST_F(ConsoleApi, OnlyASimulatorHasAPaceAndATruth) {
  EXPECT_EQ(client_.get("/api/truth").status, 404);
  EXPECT_EQ(client_.get("/api/truth/world").status, 404);
  const Box room(Vec3(0, 0, 0), Vec3(100, 20, 5));
  SimulationControl simulation(sketch_world(mesh_of_box(room), 2000));
  start(&simulation);
  client_.command(R"({"command": "pause", "paused": true})");
  client_.command(R"({"command": "speed", "speed": 4})");
  EXPECT_EQ(client_.command(R"({"command": "speed", "speed": 0})").status, 400);
  EXPECT_EQ(client_.state()["simulation"], json::parse(R"({"paused": true, "speed": 4})"));
  EXPECT_THAT(client_.get("/api/truth/world").json()["points"].size(),
              testing::AllOf(testing::Gt(700U), testing::Le(2000U)));

  station_->change([](StationState& state) { state.frozen = true; });
  EXPECT_EQ(client_.command(kStopRed).status, 409);
  stop();
}

}  // namespace
}  // namespace myotis
