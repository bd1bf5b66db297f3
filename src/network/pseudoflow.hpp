#pragma once

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

inline Cost reduced_cost_of(const Network& network, const Solution& solution, Arc arc) {
  return network.cost[arc] - solution.potential[network.tail[arc]] +
         solution.potential[network.head[arc]];
}

// What each node has yet to send or, if negative, to receive.
Array<Int128> excess_of(const Network& network, const Array<Flow>& flow);

// A solution under repair, with its excesses.
struct Pseudoflow {
  Pseudoflow(const Network& of, Solution start);

  [[nodiscard]] Cost reduced_cost(Arc arc) const { return reduced_cost_of(network, solution, arc); }
  // Adds to the flow on an arc; the amount may be negative.
  void push(Arc arc, Flow amount) {
    solution.flow[arc] += amount;
    excess[network.tail[arc]] -= amount;
    excess[network.head[arc]] += amount;
  }
  [[nodiscard]] int unbalanced_nodes() const;
  [[nodiscard]] Array<Arc> arcs_of_zero_reduced_cost() const;

  const Network& network;
  Solution solution;
  Array<Int128> excess;
};

// 1 or 0, without a branch: the signs are unpredictable.
inline int breaks_slackness(Cost reduced_cost, Flow flow, Flow capacity) {
  return (int{reduced_cost > 0} & int{flow > 0}) | (int{reduced_cost < 0} & int{flow < capacity});
}

// Puts each arc whose reduced cost is not zero at the bound that its sign calls for.
void enforce_slackness(const Network& network, Solution& solution, Team& team);

// The start with zeros for what it lacks.
Solution completed(const Network& network, Solution start, Team& team);
// The same, and then with slackness enforced.
Solution with_slackness(const Network& network, Solution start, Team& team);

// The nodes that cannot ship their supply, after a search that found no way on: those that it
// reached if it went with the flow, and the others if against.
inline Array<Node> cut_of(const Array<std::uint8_t>& is_reached, bool went_forwards) {
  Array<Node> nodes;
  for (Node node = 0; node < count_of(is_reached); ++node) {
    if ((is_reached[node] != 0) == went_forwards) nodes.push_back(node);
  }
  return nodes;
}

// The sum of the positive excesses.
double total_excess(const Array<Int128>& excess);

// Shifts the potentials into kMaxPotential. If they do not fit, clamps them and returns false.
bool fit_potentials(Array<Cost>& potential);

}  // namespace pdn
