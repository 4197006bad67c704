#include "myotis/briefing/briefing_folder.h"
#include "myotis/survey/photo.h"
#include "tests/briefing/dug_world.h"
#include "tests/station/station_fixture.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class RescueApi : public StationFixture {
 protected:
  /// The texts of those that wait to be acknowledged.
  std::vector<std::string> alarms() const {
    std::vector<std::string> texts;
    const nlohmann::json state = client_.state();
    for (const nlohmann::json& event : state["events"]) {
      if (event["alarm"] == true && event["acknowledged"] == false) texts.push_back(event["text"]);
    }
    return texts;
  }

  void tell(UavStatus status) {
    status.time = network_.now;
    uavs_[0].publish(status);
    network_.run(2);
  }

  void find_survivor() {
    uavs_[0].publish(sample_hypothesis(1, {10, 0, 0.4}, ArtifactClass::kSurvivor));
    network_.run(2);
  }
};

TEST_F(RescueApi, ASurvivorIsReportedAtOnceAndAnnouncedUntilAcknowledgedThroughARestart) {
  uavs_[0].publish(sample_hypothesis(9, {50, 0, 0}));
  network_.run(2);
  EXPECT_FALSE(report(ReportResult::kScored));
  find_survivor();
  EXPECT_TRUE(report(ReportResult::kScored));
  start();
  network_.run(1);
  ASSERT_THAT(alarms(), ElementsAre("red found A2: survivor"));
  EXPECT_EQ(client_.command(R"({"command": "acknowledge", "event": 1})").status, 400) << "no alarm";
  EXPECT_EQ(client_.command(R"({"command": "acknowledge", "event": 2})").status, 200);
  start();
  network_.run(1);
  EXPECT_THAT(alarms(), ElementsAre());
  EXPECT_EQ(client_.get("/api/events").json()["events"].size(), 2U);
}

TEST_F(RescueApi, EachTroubleOfAUavRaisesOneAlarm) {
  tell({.state = MissionState::kExploring, .battery_s = 200, .time_home_s = 10});
  EXPECT_THAT(alarms(), ElementsAre());
  for (const double home_s : {70, 10, 70}) {
    tell({.state = MissionState::kExploring, .battery_s = 100, .time_home_s = home_s, .faults = kLidarFault});
  }
  network_.link(0, 1, 0);
  network_.run(110);
  EXPECT_THAT(alarms(), ElementsAre("red has a fault: LiDAR", "red is low on battery", "red is silent",
                                    "red is lost: its battery must have run out"));
  network_.link(0, 1, 1);
  tell({.state = MissionState::kFinished});
  network_.run(2);
  network_.link(0, 1, 0);
  network_.run(20);
  EXPECT_EQ(alarms().size(), 4U) << "one that has landed need not be heard";
  const nlohmann::json state = client_.state();
  for (const nlohmann::json& event : state["events"]) EXPECT_FALSE(event["alarm"] == true && event["current"] == true);
}

TEST_F(RescueApi, AllStopGoesToEveryUavThatIsNotDown) {
  EXPECT_EQ(client_.command(R"({"command": "stop_all"})").json()["ids"], nlohmann::json({1, 2}));
  tell({.state = MissionState::kFinished});
  EXPECT_EQ(client_.command(R"({"command": "return_all"})").json()["ids"], nlohmann::json({3}));
  const nlohmann::json commands = client_.state()["commands"];
  EXPECT_EQ(commands[0]["command"], "stop");
  EXPECT_EQ(commands[2]["command"], "return_home");
  EXPECT_EQ(commands[2]["uav"], config_.uav_names[1]);
}

TEST_F(RescueApi, ANoteKeepsEveryLetterAndRepeatsNoReport) {
  uavs_[0].publish(sample_hypothesis(1, {10, 0, 0}));
  network_.run(2);
  client_.command(R"({"command": "report", "hypothesis": 1})");
  ASSERT_TRUE(report(ReportResult::kUnknown));
  client_.command(R"({"command": "confirm", "hypothesis": 1})");
  for (const std::string note : {"", "null", " a\u00a0b \u2212 <b>\"\\\n😀 "}) {
    const nlohmann::json command{{"command", "note"}, {"hypothesis", 1}, {"text", note}};
    EXPECT_EQ(client_.command(command.dump()).status, 200);
    start();
    EXPECT_EQ(client_.state()["hypotheses"][0]["note"], note);
  }
  EXPECT_EQ(client_.command(R"({"command": "note", "hypothesis": 1, "text": 5})").status, 400);
  EXPECT_FALSE(report(ReportResult::kUnknown));
  EXPECT_EQ(client_.state()["hypotheses"][0]["confirmed"], true);
  client_.command(R"({"command": "reject", "hypothesis": 1})");
  EXPECT_EQ(client_.state()["hypotheses"][0]["confirmed"], false);
}

TEST_F(RescueApi, ASharpPictureIsPendingUntilItArrivesAndThenGoesIntoTheBriefing) {
  find_survivor();
  EXPECT_EQ(client_.command(R"({"command": "request_picture", "hypothesis": 1})").json()["id"], 1);
  EXPECT_EQ(client_.command(R"({"command": "request_view", "uav": "red", "camera": 2})").json()["id"], 2);
  network_.run(2);
  const auto request = from_wire<PhotoRequest>(uavs_[0].take_documents().at(0).bytes).value();
  EXPECT_EQ(request.hypothesis, 1U);
  EXPECT_EQ(client_.state()["photos"][0]["state"], "pending");
  EXPECT_EQ(client_.get("/api/photos/1").status, 404);

  uavs_[0].publish(Topic::kPhoto, 1, to_wire(Photo{.file = {0xff, 'p'}}));
  uavs_[0].publish(Topic::kPhoto, 2, to_wire(Photo{.reason = "dark"}));
  network_.run(2);
  start();
  const nlohmann::json photos = client_.state()["photos"];
  EXPECT_EQ(photos[0]["hypothesis"], 1);
  EXPECT_EQ(client_.get(photos[0]["picture"]).body, "\xffp");
  EXPECT_EQ(photos[1]["reason"], "dark");
  EXPECT_THAT(client_.get("/api/briefing.html").body, HasSubstr("data:image/jpeg"));
}

TEST_F(RescueApi, WallsComeOnceAndARunningBasesFolderGivesARoute) {
  const Knowledge sent = DugWorld{{box_of({0, -1.5, 0}, {12, 1.5, 3})}}.with_survivor_at(Vec3::Zero());
  for (const SharedDocument& piece : sent.walls.documents) uavs_[0].publish(piece->topic, piece->index, piece->bytes);
  find_survivor();
  network_.run(3);
  const nlohmann::json walls = client_.get("/api/walls").json();
  std::size_t points = 0;
  for (const nlohmann::json& region : walls["regions"]) points += region["points"].size();
  EXPECT_NEAR(0.16 * static_cast<double>(points), 162, 30);
  const std::string since = "/api/walls/since/" + walls["revision"].dump();
  EXPECT_TRUE(client_.get(since).json()["regions"].empty());

  const Briefing briefing = prepare_briefing(read_knowledge(file_.parent_path()));
  EXPECT_EQ(briefing.known.finds.at(0).seen_by, "red");
  EXPECT_TRUE(briefing.routes.at(0).can_be_walked());
  start();
  EXPECT_EQ(client_.get(since).json()["regions"], walls["regions"]) << "a browser from before the restart";
}

}  // namespace
}  // namespace myotis
