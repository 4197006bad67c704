#include "myotis/io/stop_signals.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

TEST(StopSignals, AskForAStopAndAreThenPassedOn) {
  const StopSignals signals;
  EXPECT_FALSE(signals.received());
  signals.pass_on();
  std::raise(SIGINT);
  std::raise(SIGINT);
  EXPECT_TRUE(signals.received());
  EXPECT_EXIT(signals.pass_on(), testing::KilledBySignal(SIGINT), "");
}

}  // namespace
}  // namespace myotis
