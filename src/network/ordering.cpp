#include "network/ordering.hpp"

#include <algorithm>

#include "network/incidence.hpp"

namespace pdn {
namespace {

// A node this many times above the mean degree is a short cut that would scramble the search.
constexpr int kHubDegreeRatio = 8;
// How far ahead in its queue the search fetches, when the numbers are scattered.
constexpr int kFetchAhead = 8;

// Appends the unmarked nodes that `root` reaches to order[0, end), and returns the new end.
int search_from(Node root, const Incidence& incidence, Array<char>& marked, Array<Node>& order,
                int end) {
  marked[root] = 1;
  order[end++] = root;
  for (int next = end - 1; next < end && end < count_of(marked); ++next) {
    if (next + kFetchAhead < end) {
      __builtin_prefetch(incidence.links(order[next + kFetchAhead]).data());
    }
    for (const Link& link : incidence.links(order[next])) {
      order[end] = link.neighbour;
      end += 1 - marked[link.neighbour];
      marked[link.neighbour] = 1;
    }
  }
  return end;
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
    // The last node that a first search reaches lies on the rim.
    const int reached = search_from(node, incidence, marked, order, end);
    for (int i = end; i < reached; ++i) marked[order[i]] = 0;
    end = search_from(order[reached - 1], incidence, marked, order, end);
  }
  for (Node node = 0; node < nodes; ++node) {
    if (incidence.degree(node) > hub_degree) order[end++] = node;
  }
  order.pop_back();
  return order;
}

}  // namespace pdn
