#pragma once

#include <utility>
#include <vector>

#include "support/array.hpp"
#include "support/team.hpp"

namespace pdn {

struct BucketCursor {
  int* position;

  int operator()(int bucket) const { return position[bucket]++; }
  [[nodiscard]] int peek(int bucket) const { return position[bucket]; }
};

// A stable counting sort in parallel. `visit(item, take)` is called twice for every item, and
// calls take(bucket) for each entry that the item makes; `place(item, take)` does the same, and
// stores the entry at the position that take returns. Returns where each bucket begins, and the
// end.
template <class Visit, class Place>
Array<int> sort_into_buckets(Team& team, int items, int buckets, const Visit& visit,
                             const Place& place) {
  std::vector<Array<int>> next(team.parts());
  const auto pass = [&](int part, const auto& action) {
    const Range range = team.share(items, part);
    int* position = next[part].data();
    for (int item = range.begin; item < range.end; ++item) {
      action(item, BucketCursor{position});
    }
  };
  team.run([&](int part) {
    next[part].assign(buckets, 0);
    pass(part, visit);
  });
  Array<int> first(buckets + 1);
  int total = 0;
  for (int bucket = 0; bucket < buckets; ++bucket) {
    first[bucket] = total;
    for (Array<int>& position : next) total += std::exchange(position[bucket], total);
  }
  first[buckets] = total;
  team.run([&](int part) { pass(part, place); });
  return first;
}

}  // namespace pdn
