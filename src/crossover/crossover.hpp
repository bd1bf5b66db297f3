#pragma once

#include "maxflow/dinic.hpp"
#include "network/forest.hpp"
#include "network/pseudoflow.hpp"
#include "support/context.hpp"

namespace pdn {

// Which arcs of a nearly optimal solution are still in doubt.
struct Doubts {
  // Arcs taken to end strictly between their bounds, with a reduced cost of zero. Each tree shrinks
  // to one node.
  Array<Branch> forest;
  // For each arc, 1 if it is in doubt. The rest are frozen at their flows.
  Array<std::uint8_t> is_open;
  // How far the potentials are expected to move; at least 1.
  Cost radius = 1;
  // Whether to give up at once if the guess looks poor.
  bool is_on_trial = false;
};

// Solves the small network that the doubts leave, prices the frozen arcs, checks the bounds in the
// forest, opens what was wrong, and repeats. If it gives up, because the effort is spent or the
// core has stopped growing, the pseudoflow is left as a better guess.
Outcome solve_through_core(Pseudoflow& pseudoflow, Doubts doubts, Effort& effort,
                           const Context& context);

}  // namespace pdn
