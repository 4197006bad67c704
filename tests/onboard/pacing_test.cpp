#include <gmock/gmock.h>

#include "myotis/onboard/frame_pacer.h"
#include "myotis/onboard/journal.h"
#include "myotis/onboard/period_histogram.h"
#include "myotis/onboard/worker.h"

namespace myotis {
namespace {

TEST(PeriodHistogram, GivesQuantilesToATenthOfAMillisecond) {
  PeriodHistogram periods;
  EXPECT_EQ(periods.quantile(0.5), Duration::zero());
  Time now;
  for (int i = 0; i <= 2000; ++i) periods.tick(now += duration_of(i == 7 ? 3 : i % 400 == 9 ? 0.02005 : 0.01005));
  EXPECT_EQ(periods.count(), 2000);
  EXPECT_EQ(periods.quantile(0.99), duration_of(0.0101));
  EXPECT_EQ(periods.quantile(0.999), duration_of(0.0201));
  EXPECT_EQ(periods.quantile(1), duration_of(3));
}

/// A minute of a camera whose newest frame waits, for a taker that needs `work_ms` for each.
FrameCounts frames_taken(int camera_period_ms, int work_ms) {
  FramePacer pacer(duration_of(0.2));
  for (int now_ms = 0, last_ms = -1; now_ms < 60'000; now_ms += 10) {
    const int newest_ms = now_ms - now_ms % camera_period_ms;
    if (newest_ms == last_ms || !pacer.wants_one(time_at(now_ms / 1e3))) continue;
    pacer.took(time_at((last_ms = newest_ms) / 1e3), time_at(now_ms / 1e3));
    now_ms += work_ms;
  }
  return pacer.counts();
}

TEST(FramePacer, HoldsAFastCameraBackAndCountsWhatASlowTakerMisses) {
  EXPECT_THAT(frames_taken(200, 150), testing::FieldsAre(300, 0));
  EXPECT_THAT(frames_taken(33, 0), testing::FieldsAre(301, 0));
  EXPECT_THAT(frames_taken(200, 390), testing::FieldsAre(150, 149));
}

TEST(Worker, RepeatsItsStepUntilThatThrowsAndSaysWhat) {
  Journal journal;
  int steps = 0;
  Worker worker("counter", ThreadPriority::kLast, std::chrono::milliseconds(1), [&] {
    if (++steps > 20) throw std::runtime_error("enough");
    journal.add({});
  });
  std::size_t read = 0;
  std::size_t lines = 0;
  for (; !worker.failure(); std::this_thread::yield()) lines += journal.since(read).size();
  worker.stop();
  EXPECT_EQ(worker.failure(), "counter: enough");
  EXPECT_EQ(lines + journal.since(read).size(), 20);
}

}  // namespace
}  // namespace myotis
