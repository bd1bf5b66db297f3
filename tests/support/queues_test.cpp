#include <gtest/gtest.h>

#include <map>
#include <set>

#include "support/bit_set.hpp"
#include "support/radix_heap.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

TEST(RadixHeap, GivesOutKeysInOrderAndTiesFirstInFirstOut) {
  Random random(1);
  for (const int bits : {1, 7, 20, 52}) {
    RadixHeap heap;
    std::multimap<Cost, Node> sorted;
    Cost last = 0;
    for (Node node = 0; node < 5000 || !sorted.empty(); ++node) {
      if (node < 5000 && (sorted.empty() || random.between(0, 2) > 0)) {
        const Cost key = last + random.between(0, Cost{1} << random.between(0, bits));
        heap.push(key, node);
        sorted.emplace(key, node);
        continue;
      }
      ASSERT_EQ(last = heap.least_key(), sorted.begin()->first);
      ASSERT_EQ(heap.pop(), sorted.begin()->second);
      sorted.erase(sorted.begin());
    }
    EXPECT_EQ(heap.least_key(), RadixHeap::kNever);
  }
}

TEST(BitSet, FindsTheLargestMemberUpToABound) {
  Random random(2);
  for (const int bound : {1, 64, 65, 5000, 3'000'000}) {
    BitSet bits(bound);
    std::set<int> members{kNone};
    const auto any = [&] { return static_cast<int>(random.between(0, bound - 1)); };
    for (int round = 0; round < 2000; ++round) {
      const int most = any();
      const int found = bits.largest_up_to(most);
      ASSERT_EQ(found, *std::prev(members.upper_bound(most)));
      if (found != kNone) {
        bits.erase(found);
        members.erase(found);
      } else {
        bits.insert(most);
        members.insert(most);
      }
      if (round % 3 == 0) bits.insert(*members.insert(any()).first);
    }
  }
}

}  // namespace
}  // namespace pdn
