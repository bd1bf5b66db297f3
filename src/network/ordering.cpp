#include "network/ordering.hpp"

#include <algorithm>
#include <cstdlib>

#include "network/incidence.hpp"

namespace pdn {
namespace {

// A node this many times above the mean degree is a short cut that would scramble the search.
constexpr int kHubDegreeRatio = 8;
// On a random graph about two thirds of the nodes wait in the queue at one time.
constexpr int kExpanderWidthDivisor = 3;
// A search this narrow leaves too little between ranges of nodes to be worth a better one.
constexpr int kNarrowWidthDivisor = 128;
constexpr int kCachedNodes = 50000;
constexpr int kSampledArcs = 1000;
// Two nodes drawn at random lie a third of all numbers apart, and on a random graph in
// breadth-first order not much less.
constexpr int kScatteredDivisor = 6;
// How far ahead in its queue the search fetches, when the numbers are scattered.
constexpr int kFetchAhead = 8;

class Neighbours {
 public:
  Neighbours(const Network& network, Team& team) {
    first_ = sort_by_ends(team, network.ends(), nodes_, [&](Arc arc, Node& at_tail, Node& at_head) {
      at_tail = network.head[arc];
      at_head = network.tail[arc];
    });
  }
  [[nodiscard]] int degree(Node node) const { return first_[node + 1] - first_[node]; }
  [[nodiscard]] std::span<const Node> of(Node node) const {
    return {nodes_.data() + first_[node], nodes_.data() + first_[node + 1]};
  }
  void prefetch_bounds(Node node) const { __builtin_prefetch(&first_[node]); }

 private:
  Array<int> first_;
  Array<Node> nodes_;
};

struct Search {
  int end;
  int widest;  // the most nodes that waited in the queue
};

// Appends the unmarked nodes that `root` reaches to order[0, end).
Search search_from(Node root, const Neighbours& neighbours, Array<char>& marked, Array<Node>& order,
                   int end) {
  marked[root] = 1;
  order[end++] = root;
  int widest = 0;
  // Raw pointers, since a store to a byte would oblige the compiler to fetch them anew.
  Node* const queue = order.data();
  char* const is_marked = marked.data();
  const Node nodes = count_of(marked);
  for (int next = end - 1; next < end && end < nodes; ++next) {
    if (next + 2 * kFetchAhead < end) {
      neighbours.prefetch_bounds(queue[next + 2 * kFetchAhead]);
      __builtin_prefetch(neighbours.of(queue[next + kFetchAhead]).data());
    }
    for (const Node neighbour : neighbours.of(queue[next])) {
      queue[end] = neighbour;
      end += 1 - is_marked[neighbour];
      is_marked[neighbour] = 1;
    }
    widest = std::max(widest, end - next);
  }
  return {end, widest};
}

}  // namespace

bool is_scattered(const Network& network) {
  if (network.nodes() < kCachedNodes) return false;
  const int stride = (network.arcs() / kSampledArcs) | 1;
  std::int64_t distance = 0;
  for (Arc arc = 0; arc < network.arcs(); arc += stride) {
    distance += std::abs(network.tail[arc] - network.head[arc]);
  }
  return distance * stride / network.arcs() > network.nodes() / kScatteredDivisor;
}

Array<Node> order_for_locality(const Network& network, Team& team) {
  const Neighbours neighbours(network, team);
  const Node nodes = network.nodes();
  const std::int64_t hub_degree =
      kHubDegreeRatio * (2 * std::int64_t{network.arcs()} / std::max(nodes, 1) + 1);
  Array<char> marked(nodes);
  for (Node node = 0; node < nodes; ++node) {
    marked[node] = static_cast<char>(neighbours.degree(node) > hub_degree);
  }
  Array<Node> order(nodes + 1);  // the search writes one past its end
  int end = 0;
  for (Node node = 0; node < nodes; ++node) {
    if (marked[node] != 0) continue;
    Search search = search_from(node, neighbours, marked, order, end);
    // A search from the rim is narrower, and the last node reached lies on it. An expander, whose
    // search spreads at once, has none.
    const int size = search.end - end;
    if (search.widest > size / kNarrowWidthDivisor &&
        search.widest < size / kExpanderWidthDivisor) {
      for (int i = end; i < search.end; ++i) marked[order[i]] = 0;
      search = search_from(order[search.end - 1], neighbours, marked, order, end);
    }
    end = search.end;
  }
  for (Node node = 0; node < nodes; ++node) {
    if (neighbours.degree(node) > hub_degree) order[end++] = node;
  }
  order.pop_back();
  return order;
}

}  // namespace pdn
