#pragma once

// Transport by column generation, from coarse to fine (Oberman and Ruan, 2015; Schmitzer, 2016).
//
// A coarser problem has one node for every few, with the mass of all of them. Its duals, extended
// to the other nodes, are a guess that points out a few candidates at each node. The simplex solves
// among those, a pass over all costs finds the pairs that its duals undervalue, and so on until the
// final check finds none.
//
// Cost: some ten passes over the costs, and a few pivots a node. Memory grows with the nodes.

#include "transport/costs.hpp"
#include "transport/fixed_point.hpp"
#include "transport/proof.hpp"

namespace pdn {

struct ScaledOptimum {
  Plan plan;
  // If it does not hold, the plan is only as far as the method got: the problem is infeasible, or
  // has numbers that do not suit the scale.
  Proof proof;
};

// A reduced cost may be below zero by the tolerance times a usual cost of the plan, which is as if
// that cost had been rounded up. Where many plans tie, as with the L1 metric, this saves a long
// search for the one that rounding happens to favour. `near` is for the final check.
ScaledOptimum generate_columns(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                               double tolerance, NearPairs* near, const Context& context);

}  // namespace pdn
