#pragma once

#include <algorithm>
#include <span>

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

struct Endpoints {
  Node nodes = 0;
  std::span<const Node> tail;
  std::span<const Node> head;

  [[nodiscard]] Arc arcs() const { return count_of(tail); }
};

// What the algorithms solve: nodes from 0, no self-loops, lower bounds of zero, capacities from 1
// to kMaxFlow, and supplies that sum to zero. It may be disconnected or infeasible.
struct Network {
  Array<Node> tail;
  Array<Node> head;
  Array<Cost> cost;
  Array<Flow> capacity;
  Array<Flow> supply;

  [[nodiscard]] Node nodes() const { return count_of(supply); }
  [[nodiscard]] Arc arcs() const { return count_of(tail); }
  [[nodiscard]] Endpoints ends() const { return {nodes(), tail, head}; }

  void resize_arcs(Arc count) {
    tail.resize(count);
    head.resize(count);
    cost.resize(count);
    capacity.resize(count);
  }
  void set_arc(Arc arc, Node from, Node to, Cost unit_cost, Flow most) {
    tail[arc] = from;
    head[arc] = to;
    cost[arc] = unit_cost;
    capacity[arc] = most;
  }
};

inline Int128 total_supply(const Network& network) {
  Int128 total = 0;
  for (const Flow supply : network.supply) total += std::max<Flow>(supply, 0);
  return total;
}

// Flows within their bounds, not always balanced, and potentials. The reduced cost of an arc is
// cost - potential[tail] + potential[head].
struct Solution {
  Array<Flow> flow;
  Array<Cost> potential;
};

}  // namespace pdn
