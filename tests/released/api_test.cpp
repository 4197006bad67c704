#include "myotis/links/udp_socket.h"
#include "tests/released/release_fixture.h"
#include "tests/station/served_program.h"

namespace myotis {
namespace {

class Release01Api : public Release01 {
 protected:
  void serve(std::vector<std::string> words) {
    words.insert(words.begin(), MYOTIS_PROGRAM);
    client_ = client_of(program_.emplace(words, file("log")), file("log"));
  }

  /// The config's ports were those of a simulator that is long gone.
  void serve_released_base() {
    serve({"base", file("team/base/base.yaml"), "--set", "console=127.0.0.1:0", "--set", "scoring_url=null", "--set",
           "radio.peers=[" + air_.address().text() + "]"});
  }

  const UdpSocket air_{SocketAddress::loopback()};
  std::optional<ChildProcess> program_;
  ConsoleClient client_;
};

TEST_F(Release01Api, ABaseGoesOnFromItsDatabaseWithTheSameAnswers) {
  serve_released_base();
  EXPECT_EQ(client_.token + '\n', text("team/base/token"));

  Json released = json_document(file("api/state.json"));
  Json state = client_.state();
  for (const char* by_the_clock : {"time_s", "ended", "links"}) {
    EXPECT_EQ(losses(state.at(by_the_clock), released[by_the_clock], Likeness::kShape), "");
    released.erase(by_the_clock);
  }
  for (std::size_t i = 0; i < released["hypotheses"].size(); ++i) {
    EXPECT_EQ(client_.get(state["hypotheses"][i]["picture"]).body,
              read_file_bytes(file(fmt::format("api/picture-{}.webp", i + 1))));
    released["hypotheses"][i].erase("picture");
  }
  EXPECT_EQ(losses(state, released), "");
  EXPECT_EQ(losses(csv_document(client_.get("/api/artifacts.csv").body), csv_document(text("api/artifacts.csv"))), "");
  EXPECT_THAT(client_.get("/").head, testing::HasSubstr("text/html"));
  EXPECT_EQ(client_.get("/api/truth").status, 404);
}

TEST_F(Release01Api, ABaseTakesEveryCommand) {
  serve_released_base();
  const Json sent_before = json_document(file("api/state.json"))["commands"];
  for (Json command : sent_before) {
    for (const char* by_the_base : {"id", "time_s", "state", "reason"}) command.erase(by_the_base);
    const HttpAnswer answer = client_.command(command.dump());
    ASSERT_EQ(answer.status, 200) << answer.body;
    command["id"] = answer.json()["id"];
    EXPECT_EQ(losses(client_.state()["commands"].back(), command), "");
  }
  EXPECT_EQ(client_.state()["commands"].size(), 2 * sent_before.size());

  const auto second_hypothesis_after = [&](Json command) {
    command["hypothesis"] = 2;
    EXPECT_EQ(client_.command(command.dump()).status, 200) << command;
    return client_.state()["hypotheses"][1];
  };
  EXPECT_EQ(second_hypothesis_after({{"command", "correct_class"}, {"class", "rope"}})["class"], "rope");
  EXPECT_EQ(second_hypothesis_after({{"command", "leave_to_arbiter"}})["verdict"], "arbiter");
  EXPECT_EQ(second_hypothesis_after({{"command", "reject"}})["verdict"], "reject");
  const HttpAnswer twice = client_.command(R"({"command": "report", "hypothesis": 1})");
  EXPECT_EQ(twice.status, 409) << twice.body;
}

TEST_F(Release01Api, ASimulationServesItsTruthAndTakesAPace) {
  serve({"simulate", file("scenarios/room.yaml"), "--out", file("served"), "--threads", "1", "--serve", "127.0.0.1:0",
         "--await-approval", "--stay", "--set", "relays=[{position: [4, 1.5, 0.5]}]", "--set",
         "sensors.lidar={columns: 32, rings: 4}"});
  EXPECT_EQ(client_.command(R"({"command": "speed", "speed": 100})").status, 200);
  wait_for("the UAV and the relay", [&] {
    Json state = client_.state();
    return !state["uavs"][0]["status"].is_null() && !state["links"].empty() && !state["relays"].empty();
  });
  EXPECT_EQ(client_.command(R"({"command": "pause", "paused": true})").status, 200);
  const Json state = client_.state();
  EXPECT_EQ(losses(state, json_document(file("api/simulated-state.json")), Likeness::kShape), "");
  EXPECT_EQ(losses(state["simulation"], {{"paused", true}, {"speed", 100}}), "");

  const Json truth = client_.get("/api/truth").json();
  const Json released = json_document(file("api/truth.json"));
  EXPECT_EQ(losses(truth, released, Likeness::kShape), "");
  EXPECT_EQ(losses(truth["artifacts"], released["artifacts"]), "");
  const Json world = client_.get("/api/truth/world").json();
  EXPECT_EQ(losses(world, yaml_document("{api: 1, spacing_m: 0.5, points: [[0, 0, 0]]}"), Likeness::kShape), "");
  EXPECT_FALSE(world["points"].empty());
}

}  // namespace
}  // namespace myotis
