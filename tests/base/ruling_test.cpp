#include <gmock/gmock.h>

#include "myotis/base/base_station.h"
#include "myotis/core/errors.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"

namespace myotis {
namespace {

class OperatorRulings : public testing::Test {
 protected:
  OperatorRulings() {
    network_.add(base_);
    for (NetworkNode& uav : uavs_) network_.add(uav);
    network_.link(0, 1, 1);
    network_.link(0, 2, 1);
  }

  void find(NodeId uav, double x, ArtifactClass kind = ArtifactClass::kBackpack) {
    uavs_[uav - 1].publish(sample_hypothesis(++found_, {x, 0, 0}, kind));
    network_.run(3);
  }
  /// The objection; empty if there is none.
  std::string judge(std::size_t id, Verdict verdict) {
    return base_.give_verdict(network_.now, id, verdict).value_or("");
  }
  /// As if the final phase had come.
  std::optional<ArtifactReport> late_report() { return base_.next_report(time_at(3590)); }

  BaseStation base_{{.report_limit = 3, .uav_count = 2}};
  std::array<NetworkNode, 2> uavs_{NetworkNode(1), NetworkNode(2)};
  LossyNetwork network_;
  HypothesisId found_ = 0;
};

TEST_F(OperatorRulings, AReportGoesAtOnceAndOnlyOnce) {
  find(1, 10);
  find(1, 50);
  EXPECT_FALSE(base_.next_report(network_.now));
  EXPECT_EQ(judge(2, Verdict::kReport), "");
  EXPECT_THAT(judge(2, Verdict::kReport), testing::HasSubstr("being reported"));
  EXPECT_NEAR(base_.next_report(network_.now).value().position.x(), 50, 0.1);
  base_.on_report_result(true);
  EXPECT_FALSE(base_.next_report(network_.now));
  EXPECT_TRUE(base_.reports().at(0).by_operator);
  EXPECT_EQ(base_.artifacts()[1].result, ReportResult::kScored);
  EXPECT_THAT(judge(2, Verdict::kReport), testing::HasSubstr("already scored"));
}

TEST_F(OperatorRulings, ARejectionBindsWhatJoinsLaterUntilItIsUndone) {
  find(1, 10);
  EXPECT_EQ(judge(1, Verdict::kReject), "");
  find(2, 11);
  ASSERT_EQ(base_.artifacts().size(), 1U);
  EXPECT_EQ(base_.artifacts()[0].id, 1U);
  EXPECT_EQ(base_.artifacts()[0].seen_by, (std::vector<NodeId>{1, 2}));
  EXPECT_NEAR(base_.artifacts()[0].covariance(0, 0), 0.04 + 0.25, 1e-6);
  EXPECT_FALSE(late_report());

  EXPECT_EQ(judge(2, Verdict::kArbiter), "") << "the id of either member will do";
  EXPECT_TRUE(late_report());
}

TEST_F(OperatorRulings, ACorrectedClassMergesAndIsReported) {
  find(1, 10, ArtifactClass::kDrill);
  find(2, 11, ArtifactClass::kRope);
  base_.correct_class(network_.now, 1, ArtifactClass::kRope);
  ASSERT_EQ(base_.artifacts().size(), 1U);
  EXPECT_TRUE(base_.artifacts()[0].class_corrected);
  EXPECT_GT(base_.artifacts()[0].evidence.classes[static_cast<std::size_t>(ArtifactClass::kDrill)], 0.4);
  EXPECT_EQ(late_report().value().kind, ArtifactClass::kRope);
}

TEST_F(OperatorRulings, AMissIsNotRepeatedAndTheLimitHolds) {
  for (const double x : {10, 50, 90}) find(1, x);
  EXPECT_EQ(judge(1, Verdict::kReport), "");
  EXPECT_TRUE(base_.next_report(network_.now));
  base_.on_report_result(false);
  EXPECT_THAT(judge(1, Verdict::kReport), testing::HasSubstr("already missed"));
  base_.correct_class(network_.now, 1, ArtifactClass::kVent);
  EXPECT_FALSE(base_.next_report(network_.now)) << "a correction alone spends no report";
  EXPECT_EQ(judge(1, Verdict::kReport), "");
  EXPECT_EQ(judge(2, Verdict::kReport), "");
  EXPECT_THAT(judge(3, Verdict::kReport), testing::HasSubstr("no reports are left"));
  EXPECT_THROW(judge(4, Verdict::kReject), InputError);
  EXPECT_THROW(judge(0, Verdict::kReject), InputError);
}

TEST_F(OperatorRulings, OnlyTheOperatorRepeatsAReportOfUnknownResult) {
  find(1, 10);
  EXPECT_TRUE(late_report());
  base_.on_report_result(ReportResult::kUnknown);
  EXPECT_FALSE(late_report());
  EXPECT_EQ(judge(1, Verdict::kReport), "");
  EXPECT_TRUE(late_report());
}

}  // namespace
}  // namespace myotis
