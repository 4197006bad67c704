#include "myotis/base/arbiter.h"

#include <gtest/gtest.h>

#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

using enum ArtifactClass;

/// An arbiter before a referee.
class ArbiterTest : public testing::Test {
 protected:
  Hypothesis& hear(NodeId uav, ArtifactClass kind, double x) {
    heard_.push_back({uav, sample_hypothesis(heard_.size(), {x, 0, 0}, kind)});
    return heard_.back().hypothesis;
  }
  void hide(ArtifactClass kind, double x) { hidden_.push_back({kind, {x, 0, 0}}); }

  /// Lets it make all the reports that it wants to at that time, and returns their number so far.
  std::size_t reports_by(double time_s) {
    if (!arbiter_) arbiter_.emplace(config_);
    arbiter_->set_hypotheses(Time(), heard_);
    while (const auto report = arbiter_->next_report(time_at(time_s))) {
      reports_.push_back(*report);
      const auto distance = [&](const ArtifactReport& artifact) {
        return artifact.kind == report->kind ? (artifact.position - report->position).norm() : 1e9;
      };
      const auto nearest = std::ranges::min_element(hidden_, {}, distance);
      const bool scored = nearest != hidden_.end() && distance(*nearest) < 5;
      if (scored) hidden_.erase(nearest);
      arbiter_->on_report_result(scored ? ReportResult::kScored : ReportResult::kMissed);
    }
    return reports_.size();
  }

  BaseConfig config_{.uav_count = 5};
  std::optional<Arbiter> arbiter_;
  std::vector<SharedHypothesis> heard_;
  std::vector<ArtifactReport> hidden_;
  std::vector<ArtifactReport> reports_;
};

TEST_F(ArbiterTest, KeepsMostReportsForTheFinalPhaseAndNeverPassesTheLimit) {
  for (int i = 0; i < 30; ++i) {
    hear(1, kDrill, 20 * i);
    hide(kDrill, 20 * i);
  }
  EXPECT_EQ(reports_by(99), 0U);
  EXPECT_EQ(reports_by(100), 1U);
  EXPECT_EQ(reports_by(1800), 6U);
  EXPECT_EQ(reports_by(3479), 10U);
  EXPECT_EQ(reports_by(3480), 25U);
  EXPECT_FALSE(arbiter_->has_reports_left());
}

TEST_F(ArbiterTest, LearnsTheTeamsErrorOfHeadingFromItsMisses) {
  for (const double x : {0, 1100, 1200, 1300, 1400, 1500, 1600}) {
    hear(1, kDrill, x);
    hidden_.push_back({kDrill, {x, radians(0.3) * x, 0}});
  }
  EXPECT_LE(reports_by(3599), 10U);
  EXPECT_TRUE(hidden_.empty());
}

TEST_F(ArbiterTest, ReportsSurvivorsAtOnceAndFirstAndTheyTakeNothingOffTheSchedule) {
  hear(1, kDrill, 100).detections = 99;
  for (int i = 0; i < 3; ++i) {
    hear(1, kSurvivor, 20 * i);
    hide(kSurvivor, 20 * i);
  }
  EXPECT_EQ(reports_by(1), 3U);
  hear(1, kSurvivor, -20);
  ASSERT_EQ(reports_by(100), 5U);
  EXPECT_EQ(reports_[3].kind, kSurvivor);
}

TEST_F(ArbiterTest, ReportsInAMissionShorterThanItsScheduleButNotAfterTheEnd) {
  config_.mission_end = time_at(60);
  hear(1, kDrill, 0);
  EXPECT_EQ(reports_by(10), 1U);
  hear(1, kDrill, 50);
  EXPECT_EQ(reports_by(60.1), 1U);
}

TEST_F(ArbiterTest, HoldsNothingBackOnceAllUavsAreDownAndWaitsForTheNetwork) {
  for (int i = 0; i < 3; ++i) hear(1, kDrill, 20 * i);
  EXPECT_EQ(reports_by(50), 0U);
  arbiter_->on_all_uavs_down(time_at(50));
  EXPECT_EQ(reports_by(50), 3U);
  EXPECT_TRUE(arbiter_->has_reports_left());
  EXPECT_EQ(reports_by(60), 3U);
  EXPECT_FALSE(arbiter_->has_reports_left());
}

TEST_F(ArbiterTest, ReportsTheBestSupportedFirst) {
  hear(1, kDrill, 0).detections = 4;
  hear(1, kDrill, 20).detections = 50;
  hear(1, kDrill, 40).detections = 50;
  hear(2, kDrill, 41);
  ASSERT_EQ(reports_by(3500), 3U);
  EXPECT_DOUBLE_EQ(reports_[0].position.x(), 40.5);
  EXPECT_DOUBLE_EQ(reports_[1].position.x(), 20);
}

TEST_F(ArbiterTest, OneArtifactSeenByDriftingUavsTakesOneReport) {
  hide(kRope, 0);
  hear(1, kRope, -1.5);
  EXPECT_EQ(reports_by(200), 1U);
  hear(2, kRope, 1.5);
  hear(3, kRope, 0);
  EXPECT_EQ(reports_by(3500), 1U);
}

TEST_F(ArbiterTest, TwoSurvivorsCloseTogetherAreBothReportedWhoeverSawWhich) {
  for (int seen = 0; seen < 16; ++seen) {
    if ((seen & 0b0101) == 0 || (seen & 0b1010) == 0) continue;
    for (const double drift_m : {-3.0, -1.0, 0.0, 1.0, 3.0}) {
      arbiter_.reset();
      heard_.clear();
      reports_.clear();
      hide(kSurvivor, 0);
      hide(kSurvivor, 5.3);
      for (int i = 0; i < 4; ++i) {
        if ((seen >> i & 1) != 0) hear(1 + i / 2, kSurvivor, 5.3 * (i % 2) + (i < 2 ? -drift_m : drift_m) / 2);
      }
      reports_by(3590);
      ASSERT_TRUE(hidden_.empty()) << "seen " << seen << ", drift " << drift_m;
      if (std::abs(drift_m) <= 1) {
        EXPECT_EQ(reports_.size(), 2U);
      }
    }
  }
}

TEST_F(ArbiterTest, WhatOneUavHoldsApartNeedsNoSpareReport) {
  hide(kDrill, 0);
  hide(kDrill, 2.5);
  hear(1, kDrill, 0);
  hear(1, kDrill, 2.5);
  hear(1, kDrill, 3);
  EXPECT_EQ(reports_by(3500), 2U);
  EXPECT_TRUE(hidden_.empty());
}

TEST_F(ArbiterTest, AfterAMissTriesAPlausibleRunnerUpWithASpareReport) {
  hide(kHelmet, 0);
  Hypothesis& mistaken = hear(1, kDrill, 0);
  mistaken.classes = {};
  mistaken.classes[static_cast<std::size_t>(kDrill)] = 0.7;
  mistaken.classes[static_cast<std::size_t>(kHelmet)] = 0.3;
  hear(1, kDrill, 50);
  EXPECT_EQ(reports_by(3500), 2U);
  EXPECT_EQ(reports_by(3590), 3U);
  EXPECT_TRUE(hidden_.empty());
}

TEST_F(ArbiterTest, IgnoresWhatIsWellOutOfBounds) {
  config_.bounds = Box(Vec3(-10, -10, -10), Vec3(10, 10, 10));
  hear(1, kDrill, 12);
  hear(1, kDrill, -30);
  ASSERT_EQ(reports_by(3590), 1U);
  EXPECT_EQ(reports_[0].position.x(), 12);
}

TEST_F(ArbiterTest, AUavThatKeepsMissingDoesNotUseUpTheOthersReports) {
  for (int i = 0; i < 40; ++i) hear(1, kSurvivor, 20 * i).detections = 99;
  for (int i = 0; i < 20; ++i) {
    hear(2, kDrill, 20 * i);
    hide(kDrill, 20 * i);
  }
  EXPECT_EQ(reports_by(3590), 25U);
  EXPECT_TRUE(hidden_.empty());
}

}  // namespace
}  // namespace myotis
