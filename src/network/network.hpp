#pragma once

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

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
};

// Flows within their bounds, not always balanced, and potentials. The reduced cost of an arc is
// cost - potential[tail] + potential[head].
struct Solution {
  Array<Flow> flow;
  Array<Cost> potential;
};

}  // namespace pdn
