#include "myotis/uav/mailbox.h"

#include <gtest/gtest.h>

#include <string>
#include <thread>

namespace myotis {
namespace {

TEST(Mailbox, GivesValuesInOrderOnceAvailable) {
  Mailbox<int> box(4);
  box.post(time_at(2), 1);
  box.post(time_at(1), 2);
  EXPECT_EQ(box.take(time_at(1.5)), std::nullopt);
  EXPECT_EQ(box.take(time_at(2)), 1);
  EXPECT_EQ(box.take(time_at(2)), 2);
  EXPECT_EQ(box.take(time_at(2)), std::nullopt);
}

TEST(Mailbox, DropsWhatDoesNotFitAndSkipsOnlyWhatIsAvailable) {
  Mailbox<int> box(5);
  for (int i = 1; i <= 6; ++i) box.post(time_at(i), i);
  EXPECT_EQ(box.dropped(), 1);
  box.skip_backlog(time_at(4), 2);
  EXPECT_EQ(box.dropped(), 3);
  for (const int kept : {3, 4, 5}) EXPECT_EQ(box.take(time_at(9)), kept);
  EXPECT_EQ(box.take(time_at(9)), std::nullopt);
}

TEST(Mailbox, PassesEachValueBetweenThreadsWholeOrCountsItAsDropped) {
  constexpr int kCount = 50'000;
  Mailbox<std::string> box(8);
  std::atomic<bool> all_posted = false;
  const std::jthread poster([&] {
    for (int i = 0; i < kCount; ++i) box.post(Time(), std::to_string(i) + std::string(30, ' '));
    all_posted = true;
  });
  int taken = 0;
  int last = -1;
  for (bool ended = false; !ended; std::this_thread::yield()) {
    ended = all_posted;
    box.skip_backlog(Time(), 6);
    for (; const std::optional<std::string> text = box.take(Time()); ++taken) {
      const int number = std::stoi(*text);
      ASSERT_GT(number, std::exchange(last, number));
    }
  }
  EXPECT_EQ(taken + box.dropped(), kCount);
}

}  // namespace
}  // namespace myotis
