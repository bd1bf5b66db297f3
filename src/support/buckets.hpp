#pragma once

#include <utility>
#include <vector>

#include "support/array.hpp"
#include "support/status.hpp"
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
  const int parts = parts_with_tables(team, items, buckets);
  std::vector<Array<int>> next(parts);
  const auto pass = [&](std::int64_t part, const auto& action) {
    const auto end = static_cast<int>(items * (part + 1) / parts);
    int* position = next[part].data();
    for (auto item = static_cast<int>(items * part / parts); item < end; ++item) {
      action(item, BucketCursor{position});
    }
  };
  team.run([&](int part) {
    if (part >= parts) return;
    reserve_for_part(next[part], buckets, parts);
    next[part].assign(buckets, 0);
    pass(part, visit);
  });
  Array<int> first(buckets + 1);
  std::int64_t total = 0;
  for (int bucket = 0; bucket < buckets; ++bucket) {
    first[bucket] = static_cast<int>(total);
    for (Array<int>& position : next) {
      total += std::exchange(position[bucket], static_cast<int>(total));
    }
  }
  if (total > INT32_MAX) {
    throw Failure(Status::kOutOfRange, "the network needs more than 2^31 entries in one table");
  }
  first[buckets] = static_cast<int>(total);
  team.run([&](int part) {
    if (part < parts) pass(part, place);
  });
  return first;
}

}  // namespace pdn
