#include "myotis/io/cpu_usage.h"

namespace myotis {
namespace {

double pretended_cpu_s = 0;

TEST(ThreadCpuMeter, ChargesTheInnermostStageByMinuteOfFlight) {
  ThreadCpuMeter meter([] { return pretended_cpu_s; });
  const auto work = [&](std::optional<double> flight_s) {
    meter.set_flight_time(flight_s);
    pretended_cpu_s += 100;
    const CpuScope outer(&meter, CpuStage::kControl);
    pretended_cpu_s += 1;
    {
      const CpuScope inner(&meter, CpuStage::kMapping);
      pretended_cpu_s += 10;
    }
    pretended_cpu_s += 2;
  };
  work(std::nullopt);
  work(0);
  work(59.9);
  work(60);
  work(std::nullopt);
  EXPECT_EQ(meter.usage().total_s, (StageTimes{15, 0, 0, 50}));
  EXPECT_EQ(meter.usage().by_minute_s, (std::vector<StageTimes>{{6, 0, 0, 20}, {3, 0, 0, 10}}));
}

}  // namespace
}  // namespace myotis
