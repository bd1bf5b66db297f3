#pragma once

// The crossover: from a nearly optimal solution to an exact optimum, by solving a small network in
// place of the whole (compare Megiddo, 1991, and the sifting of Bixby and others, 1992).
//
// A partition guesses the fate of each arc. It is frozen at its flow; or it is a branch, which ends
// strictly between its bounds with a reduced cost of zero; or it is open. Each tree of branches
// shrinks to one node, and with the open arcs these make the core. A round solves the core, sends
// each tree's imbalances along its branches, and prices the frozen arcs. Branches that fill up, and
// frozen arcs whose reduced cost has the wrong sign, are open in the next round.
//
// Invariant: flows are within their bounds, branches have a reduced cost of zero, and an open arc
// stays open. So the rounds end.
//
// Cost: a pass over the arcs and a solve of the core each round, and a few rounds as a rule.
// Shortest paths take over where a few faults drag on.

#include <functional>

#include "network/flow_method.hpp"
#include "network/forest.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {

struct Partition {
  Array<Branch> forest;
  Array<std::uint8_t> is_open;  // for each arc
  // How far the potentials are expected to move; at least 1.
  Cost radius = 1;
  // Whether to give up at once if the guess looks poor, and to raise the budget if it proves good.
  bool is_on_trial = false;
};

// Solves a feasible network from a start, by whichever method the caller likes.
using CoreSolver = std::function<Outcome(const Network&, Solution, Budget&)>;

// Optimal, or else it leaves a better guess: undecided if the budget is spent, and given up if the
// guess was poor or the supplies cannot be shipped. The arcs that it has found wrong are then open
// in the partition.
Outcome cross_over(Pseudoflow pseudoflow, Partition& partition, const CoreSolver& solve_core,
                   Budget& budget, const Context& context);

}  // namespace pdn
