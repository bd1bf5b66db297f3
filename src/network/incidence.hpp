#pragma once

#include <algorithm>
#include <span>

#include "network/arc_end.hpp"
#include "network/network.hpp"
#include "support/buckets.hpp"

namespace pdn {

// Groups the ends of the arcs by node. Calls place(arc, at_tail, at_head) to fill in the two
// entries of each arc, and returns where each node begins, and the end.
template <class Entry, class Place>
Array<int> sort_by_ends(Team& team, const Endpoints& graph, Array<Entry>& entries,
                        const Place& place) {
  // Scattered stores would otherwise miss the cache one after the other.
  constexpr int kFetchAhead = 16;
  entries.resize(2 * graph.tail.size());
  const Node* tail = graph.tail.data();
  const Node* head = graph.head.data();
  Entry* entry = entries.data();
  const Arc last = graph.arcs() - 1;
  return sort_into_buckets(
      team, graph.arcs(), graph.nodes,
      [=](Arc arc, BucketCursor take) {
        take(tail[arc]);
        take(head[arc]);
      },
      [=](Arc arc, BucketCursor take) {
        const Arc later = std::min(arc + kFetchAhead, last);
        __builtin_prefetch(entry + take.peek(tail[later]));
        __builtin_prefetch(entry + take.peek(head[later]));
        place(arc, entry[take(tail[arc])], entry[take(head[arc])]);
      });
}

// An arc as seen from one of its ends.
struct Link {
  Node neighbour;
  ArcEnd side;

  [[nodiscard]] Arc arc() const { return side >> 1; }
  [[nodiscard]] bool is_outgoing() const { return (side & 1) == 0; }
};

// The arcs at each node, in rising order.
class Incidence {
 public:
  Incidence(const Network& network, Team& team);

  [[nodiscard]] int degree(Node node) const { return first_[node + 1] - first_[node]; }
  [[nodiscard]] std::span<const Link> links(Node node) const {
    return {links_.data() + first_[node], links_.data() + first_[node + 1]};
  }

 private:
  Array<int> first_;
  Array<Link> links_;
};

Array<int> degrees_of(const Network& network);

}  // namespace pdn
