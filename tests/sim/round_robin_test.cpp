#include "myotis/sim/mission/round_robin.h"

#include <gmock/gmock.h>

namespace myotis {
namespace {

TEST(RoundRobin, RunsEachChainInOrder) {
  std::vector<std::vector<int>> done(5);
  std::vector<RoundRobin::Chain> chains(done.size() + 1);
  for (std::size_t i = 0; i < done.size(); ++i) {
    for (int step = 0; step < 3; ++step) chains[i].emplace_back([&, i, step] { done[i].push_back(step); });
  }
  RoundRobin(2).run(chains);
  EXPECT_THAT(done, testing::Each(testing::ElementsAre(0, 1, 2)));
}

TEST(RoundRobin, PassesOnWhatAStepThrows) {
  EXPECT_THROW(RoundRobin(2).run({{[] {}}, {[] { throw std::range_error("test"); }}}), std::range_error);
}

}  // namespace
}  // namespace myotis
