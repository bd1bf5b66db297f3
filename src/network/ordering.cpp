#include "network/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "network/incidence.hpp"
#include "support/radix_sort.hpp"
#include "support/random.hpp"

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
// A search gives a planar graph distances with half the bits of its node numbers. A numbering that
// is better, and cuts few arcs between threads, is kept without a search.
constexpr double kLocalBitsShare = 0.45;
constexpr double kLocalShare = 0.01;
// How far ahead in its queue the search fetches, when the numbers are scattered.
constexpr int kFetchAhead = 8;
// Each sweep about halves the distance between nodes that are joined by many paths.
constexpr int kSmoothingSweeps = 3;

class Neighbours {
 public:
  Neighbours(const Network& network, Team& team) {
    first_ = sort_by_ends(team, network.ends(), nodes_, [&](Arc arc, Node& at_tail, Node& at_head) {
      at_tail = network.head[arc];
      at_head = network.tail[arc];
    });
  }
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

Array<char> find_hubs(const Network& network) {
  const Array<int> degree = degrees_of(network);
  const std::int64_t hub_degree =
      kHubDegreeRatio * (2 * std::int64_t{network.arcs()} / std::max(network.nodes(), 1) + 1);
  Array<char> is_hub(degree.size());
  std::transform(degree.begin(), degree.end(), is_hub.begin(),
                 [hub_degree](int edges) { return static_cast<char>(edges > hub_degree); });
  return is_hub;
}

// The hubs come last.
Array<Node> breadth_first_order(const Network& network, const Array<char>& is_hub, Team& team) {
  const Neighbours neighbours(network, team);
  const Node nodes = network.nodes();
  Array<char> marked = is_hub;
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
    if (is_hub[node] != 0) order[end++] = node;
  }
  order.pop_back();
  return order;
}

// How far apart the ends of the arcs are numbered, on average and away from the hubs.
struct Spread {
  double bits = 0;   // of the distance, which decide whether the cache holds both ends
  double share = 0;  // of all nodes: the chance that an arc crosses a border between threads
};

template <class NumberOf>
Spread spread_of(const Network& network, const Array<char>& is_hub, const NumberOf& number_of) {
  Spread sum;
  double count = 0;
  Random random(1);
  for (int i = 0; i < std::min(kSampledArcs, network.arcs()); ++i) {
    const auto arc = static_cast<Arc>(random.between(0, network.arcs() - 1));
    if (is_hub[network.tail[arc]] != 0 || is_hub[network.head[arc]] != 0) continue;
    const double distance = std::abs(number_of(network.tail[arc]) - number_of(network.head[arc]));
    sum = {sum.bits + std::log2(distance), sum.share + distance / network.nodes()};
    ++count;
  }
  return count > 0 ? Spread{sum.bits / count, sum.share / count} : sum;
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

// A search spreads along the length before it has crossed the width, so its fronts are slanted.
// Moving each node to the mean place of its neighbours straightens them.
Array<Node> order_along_length(const Network& network, Node hub, int most_width, Team& team) {
  const Neighbours neighbours(network, team);
  Array<char> marked(network.nodes(), 0);
  marked[hub] = 1;
  Array<Node> order(network.nodes() + 1);
  int end = 0;
  for (Node node = 0; node < network.nodes(); ++node) {
    if (marked[node] != 0) continue;
    const Search first = search_from(node, neighbours, marked, order, end);
    // From the middle, it has two fronts.
    if (first.widest / 2 > most_width) return {};
    for (int i = end; i < first.end; ++i) marked[order[i]] = 0;
    const Search second = search_from(order[first.end - 1], neighbours, marked, order, end);
    if (second.widest > most_width) return {};
    end = second.end;
  }
  order.resize(end);
  Array<float> place(network.nodes());
  for (int i = 0; i < end; ++i) place[order[i]] = static_cast<float>(i);
  for (int sweep = 0; sweep < kSmoothingSweeps; ++sweep) {
    for (Node node = 0; node < network.nodes(); ++node) {
      if (node == hub) continue;
      double sum = place[node];
      int count = 1;
      for (const Node neighbour : neighbours.of(node)) {
        sum += neighbour == hub ? 0 : place[neighbour];
        count += static_cast<int>(neighbour != hub);
      }
      place[node] = static_cast<float>(sum / count);
    }
  }
  Array<Node> scratch;
  sort_heaviest_first(order, scratch, Precision::kExact, [&](Node node) { return place[node]; });
  order.push_back(hub);
  return order;
}

Array<Node> order_for_locality(const Network& network, Team& team) {
  const Array<char> is_hub = find_hubs(network);
  Array<Node> given(network.nodes());
  std::iota(given.begin(), given.end(), 0);
  std::stable_partition(given.begin(), given.end(), [&](Node node) { return is_hub[node] == 0; });
  const Spread before = spread_of(network, is_hub, [](Node node) { return node; });
  if (before.bits < kLocalBitsShare * std::log2(network.nodes()) && before.share < kLocalShare) {
    return given;
  }
  Array<Node> order = breadth_first_order(network, is_hub, team);
  Array<Node> number(order.size());
  team.for_each(network.nodes(), [&](Node place) { number[order[place]] = place; });
  const Spread after = spread_of(network, is_hub, [&](Node node) { return number[node]; });
  return before.bits < after.bits && before.share < after.share ? given : order;
}

}  // namespace pdn
