#include "support/team.hpp"

#include <gtest/gtest.h>

#include <chrono>
#include <future>
#include <stdexcept>

#include "support/buckets.hpp"
#include "support/environment.hpp"
#include "support/random.hpp"
#include "support/wakeup.hpp"

namespace pdn {
namespace {

TEST(Threads, EveryPartRunsOnceAndItsErrorReachesTheCaller) {
  Team team(4);
  std::vector<int> runs(4, 0);
  for (int round = 0; round < 2000; ++round) team.run([&](int part) { ++runs[part]; });
  EXPECT_EQ(runs, std::vector<int>(4, 2000));
  const auto fail_last = [](int part) {
    if (part == 3) throw std::range_error("part");
  };
  EXPECT_THROW(team.run(fail_last), std::range_error);
  EXPECT_EQ(team.sum([](int part) { return part; }), 6);
}

TEST(Threads, TheFirstPartMayUseTheTeamItself) {
  Team team(3);
  std::vector<int> inner;
  team.run([&](int part) {
    if (part == 0) team.run([&](int again) { inner.push_back(again); });
  });
  EXPECT_EQ(inner, (std::vector{0, 1, 2}));
}

// No part ends until all have begun. The deadline only turns a hang into a failure.
TEST(Threads, ThePartsOfATeamRunAtTheSameTime) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  Team team(3);
  std::atomic<int> begun{0};
  const double met = team.sum([&](int /*part*/) {
    ++begun;
    while (begun < 3 && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
    return static_cast<int>(begun == 3);
  });
  EXPECT_EQ(met, 3);
}

// The sleeper is delayed between its test of the condition and its sleep, and the only
// notification is made in that time.
TEST(Threads, AWakeupIsNotMissedByAThreadThatIsAboutToSleep) {
  Wakeup wakeup;
  std::atomic<bool> has_tested{false};
  std::atomic<bool> is_set{false};
  const auto is_set_with_delay = [&] {
    const bool seen = is_set;
    has_tested = true;
    if (!seen) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    return seen;
  };
  const auto sleeper =
      std::async(std::launch::async, [&] { wakeup.sleep_until(is_set_with_delay); });
  while (!has_tested) std::this_thread::yield();
  is_set = true;
  wakeup.wake_all();
  EXPECT_EQ(sleeper.wait_for(std::chrono::seconds(20)), std::future_status::ready);
  wakeup.wake_all();  // so that a failure does not hang
}

// The pauses last up to 16 ms, so that a team ends while its workers start, spin, go to sleep and
// sleep. A missed notification shows as a hang.
TEST(Threads, TeamsStartAndEndAtAnyMoment) {
  Random random(1);
  for (std::int64_t left = caller::setting("PDNET_TEAMS", 500); left > 0; --left) {
    const auto parts = static_cast<int>(random.between(2, 4));
    Team team(parts);
    if (left % 2 == 0) {
      ASSERT_EQ(team.sum([](int /*part*/) { return 1; }), parts);
    }
    const std::chrono::microseconds pause(random.between(0, 1 << random.between(0, 14)));
    const auto end = std::chrono::steady_clock::now() + pause;
    while (std::chrono::steady_clock::now() < end) std::this_thread::yield();
  }
}

TEST(Threads, BucketsAreSortedStablyByAnyTeam) {
  constexpr int kItems = 5003;
  for (const int buckets : {1, 7, 1500, 9000}) {
    Random random(buckets);
    std::vector<int> key(kItems);
    for (int& value : key) value = static_cast<int>(random.between(0, buckets - 1));
    std::vector<int> expected(kItems);
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::stable_sort(expected, {}, [&](int item) { return key[item]; });
    for (const int parts : {1, 2, 5}) {
      Team team(parts);
      std::vector<int> sorted(kItems);
      const Array<int> first = sort_into_buckets(
          team, kItems, buckets, [&](int item, BucketCursor take) { take(key[item]); },
          [&](int item, BucketCursor take) { sorted[take(key[item])] = item; });
      EXPECT_EQ(sorted, expected) << buckets << " buckets, " << parts << " parts";
      EXPECT_EQ(first[1], std::ranges::count(key, 0));
      EXPECT_EQ(first.back(), kItems);
    }
  }
}

TEST(Buckets, RefuseMoreEntriesThanAnIndexCanNumber) {
  Team team(1);
  const auto a_billion = [](int item, BucketCursor take) { take.position[item] += 1'000'000'000; };
  EXPECT_EQ(sort_into_buckets(team, 2, 2, a_billion, a_billion).back(), 2'000'000'000);
  EXPECT_THROW(sort_into_buckets(team, 3, 3, a_billion, a_billion), Failure);
}

}  // namespace
}  // namespace pdn
