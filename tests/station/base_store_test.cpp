#include "myotis/io/text_file.h"
#include "tests/station/station_fixture.h"

namespace myotis {
namespace {

class BaseStoreTest : public StationFixture {
 protected:
  void expect_refusal(const std::string& cause) {
    const std::string before = read_file_bytes(file_);
    EXPECT_THAT(complaint_of([&] { start(); }),
                testing::AllOf(testing::StartsWith(file_.string()), testing::HasSubstr(cause)));
    stop();
    EXPECT_TRUE(read_file_bytes(file_) == before) << cause;
  }

  void tamper(const std::string& sql) {
    stop();
    Database(file_).run_script(sql);
  }

  /// Without what only a live radio tells.
  nlohmann::json lasting_state() const {
    nlohmann::json state = client_.state();
    state.erase("links");
    for (nlohmann::json& uav : state["uavs"]) uav.erase("last_heard_s");
    return state;
  }
};

TEST_F(BaseStoreTest, ARestartChangesNothingThatTheOperatorSees) {
  client_.command(R"({"command": "approve_launch", "uav": "red"})");
  client_.command(R"({"command": "land", "uav": "red"})");
  explore();
  // An update of the first must not move it behind the others.
  uavs_[0].publish(sample_hypothesis(1, {9, 0, 0}));
  network_.run(3);
  client_.command(R"({"command": "plan_to_position", "uav": "red", "position": [1.23, 4, 5]})");
  client_.command(R"({"command": "correct_class", "hypothesis": 2, "class": "vent"})");
  client_.command(R"({"command": "report", "hypothesis": 2})");
  ASSERT_TRUE(report(ReportResult::kMissed));
  client_.command(R"({"command": "report", "hypothesis": 1})");

  const nlohmann::json before = lasting_state();
  start();
  EXPECT_EQ(lasting_state(), before);
  EXPECT_EQ(client_.get("/api/pictures/1").body, std::string(300, 'p'));
  EXPECT_TRUE(report(ReportResult::kScored)) << "the one that was asked for";
  EXPECT_FALSE(report(ReportResult::kScored));
  network_.run(5);
  EXPECT_EQ(client_.state()["commands"][2]["state"], "acknowledged");
}

TEST_F(BaseStoreTest, KeepsTheNewestVersionOfEachDocument) {
  for (const std::uint8_t content : {1, 2, 3}) {
    uavs_[0].publish(Topic::kSubmapGeometry, content % 2, WireBytes(400, content));
    network_.run(3);
  }
  uavs_[1].publish(Topic::kSubmapGeometry, 0, {});
  network_.run(3);
  start();
  station_->read([](const StationState& state) {
    std::vector<WireBytes> contents;
    for (const SharedDocument& held : state.base.network().documents(Topic::kSubmapGeometry)) {
      contents.push_back(held->bytes);
    }
    EXPECT_EQ(contents, (std::vector{WireBytes(400, 2), WireBytes(400, 3), WireBytes()}));
  });
}

TEST_F(BaseStoreTest, MigratesTheDatabaseOfRelease01WithEveryRowAndThenAddsToIt) {
  const auto rows = [&] {
    std::string all;
    for (const std::string table :
         {"hypotheses", "pictures", "statuses", "maps", "commands", "acknowledgements", "verdicts", "reports"}) {
      const std::string column = table == "verdicts" || table == "reports" ? "hypotheses" : "record";
      all += Database(file_).text_of(fmt::format("SELECT group_concat(hex({})) FROM {}", column, table)) + '\n';
    }
    return all;
  };
  stop();
  folder_.write("base.sqlite", read_file_bytes("tests/released/0.1/team/base/base.sqlite"));
  expect_refusal("another mission");
  tamper("UPDATE mission SET start = 'test'");
  const std::string before = rows();
  start();
  EXPECT_EQ(rows(), before);
  EXPECT_EQ(Database(file_).text_of("PRAGMA user_version"), "2");
  uavs_[1].publish(Topic::kPoseGraph, 0, {1});
  network_.run(3);
  start();
  EXPECT_EQ(Database(file_).text_of("SELECT count(*) FROM documents"), "1");
  EXPECT_EQ(client_.state()["hypotheses"].size(), 2U);
}

TEST_F(BaseStoreTest, AReportThatWasUnderWayIsNotMadeAgain) {
  explore();
  client_.command(R"({"command": "report", "hypothesis": 1})");
  ASSERT_TRUE(report(ReportResult::kPending));
  for (int life = 0; life < 2; ++life) {
    start();
    EXPECT_FALSE(report(ReportResult::kScored));
    EXPECT_EQ(client_.state()["reports"].size(), 1U);
    EXPECT_EQ(client_.state()["reports"][0]["result"], "unknown");
  }
}

TEST_F(BaseStoreTest, WhatCannotBeSavedIsNeverAcknowledgedOrSent) {
  Database(file_).run("DROP TABLE commands");
  EXPECT_EQ(client_.command(R"({"command": "stop", "uav": "red"})").status, 500);
  EXPECT_THROW(next_packet(time_at(1)), std::runtime_error);
}

TEST_F(BaseStoreTest, RefusesASecondBase) {
  EXPECT_THAT(complaint_of([&] { BaseStore(file_, "test"); }), testing::HasSubstr("another base is using it"));
}

TEST_F(BaseStoreTest, RefusesAndSparesANewerOrForeignDatabaseOrAnotherMissions) {
  tamper("UPDATE mission SET start = 'yesterday'");
  expect_refusal("another mission (yesterday)");
  tamper("PRAGMA user_version = 3");
  expect_refusal("use a newer Myotis");
  std::filesystem::remove(file_);
  tamper("CREATE TABLE recipes (name TEXT)");
  expect_refusal("not a Myotis base's database");
}

TEST_F(BaseStoreTest, RefusesAndSparesADamagedDatabase) {
  explore();
  client_.command(R"({"command": "reject", "hypothesis": 2})");
  stop();
  const std::string whole = read_file_bytes(file_);
  for (const std::string& bytes : {std::string("x"), std::string(9000, 'x'), whole.substr(0, whole.size() / 2),
                                   whole.substr(0, 8192) + std::string(whole.size() - 8192, '\0')}) {
    folder_.write("base.sqlite", bytes);
    expect_refusal("base's database");
  }
  for (const char* sql : {"UPDATE verdicts SET hypotheses = '99'", "UPDATE verdicts SET verdict = 'maybe'",
                          "UPDATE verdicts SET reports_before = 1", "UPDATE hypotheses SET record = x'00'"}) {
    folder_.write("base.sqlite", whole);
    tamper(sql);
    expect_refusal("is damaged");
  }
}

}  // namespace
}  // namespace myotis
