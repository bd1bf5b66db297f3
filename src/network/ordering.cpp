#include "network/ordering.hpp"

#include <algorithm>

#include "network/incidence.hpp"

namespace pdn {
namespace {

// A node this many times above the mean degree is a short cut that would scramble the search.
constexpr int kHubDegreeRatio = 8;
// On a random graph about two thirds of the nodes wait in the queue at one time.
constexpr int kExpanderWidthDivisor = 3;
// How far ahead in its queue the search fetches, when the numbers are scattered.
constexpr int kFetchAhead = 8;

struct Search {
  int end;
  int widest;  // the most nodes that waited in the queue
};

// Appends the unmarked nodes that `root` reaches to order[0, end).
Search search_from(Node root, const Incidence& incidence, Array<char>& marked, Array<Node>& order,
                   int end) {
  marked[root] = 1;
  order[end++] = root;
  int widest = 0;
  for (int next = end - 1; next < end && end < count_of(marked); ++next) {
    if (next + kFetchAhead < end) {
      __builtin_prefetch(incidence.links(order[next + kFetchAhead]).data());
    }
    for (const Link& link : incidence.links(order[next])) {
      order[end] = link.neighbour;
      end += 1 - marked[link.neighbour];
      marked[link.neighbour] = 1;
    }
    widest = std::max(widest, end - next);
  }
  return {end, widest};
}

}  // namespace

Array<Node> order_for_locality(const Network& network, Team& team) {
  const Incidence incidence(network, team);
  const Node nodes = network.nodes();
  const std::int64_t hub_degree =
      kHubDegreeRatio * (2 * std::int64_t{network.arcs()} / std::max(nodes, 1) + 1);
  Array<char> marked(nodes);
  for (Node node = 0; node < nodes; ++node) {
    marked[node] = static_cast<char>(incidence.degree(node) > hub_degree);
  }
  Array<Node> order(nodes + 1);  // the search writes one past its end
  int end = 0;
  for (Node node = 0; node < nodes; ++node) {
    if (marked[node] != 0) continue;
    Search search = search_from(node, incidence, marked, order, end);
    // The last node reached lies on the rim. An expander, whose search spreads at once, has none.
    if (search.widest < (search.end - end) / kExpanderWidthDivisor) {
      for (int i = end; i < search.end; ++i) marked[order[i]] = 0;
      search = search_from(order[search.end - 1], incidence, marked, order, end);
    }
    end = search.end;
  }
  for (Node node = 0; node < nodes; ++node) {
    if (incidence.degree(node) > hub_degree) order[end++] = node;
  }
  order.pop_back();
  return order;
}

}  // namespace pdn
