#pragma once

// Iterative refinement: an exact optimum of a WideNetwork from a series of 64-bit solves. The
// outer loop is cost scaling, and WideFlow is the inner one.
//
// An arc violates optimality if its reduced cost is negative while it could carry more, or
// positive while it could carry less. If the flow is feasible and V is the largest violation, no
// negative cycle holds an arc whose reduced cost is beyond V times the number of nodes. So a round
// clamps the reduced costs there, rounds them to the leading digits of V, and solves for those
// costs. Adding its potentials leaves violations below one unit of that round. Each round takes
// its unit from the violation that is left, so orders of magnitude without data cost nothing.

#include "model/wide_flow.hpp"

namespace pdn {

struct WideSolution {
  std::vector<BigDecimal> flow;
  std::vector<BigDecimal> potential;
};

// The network must have fewer than 3e8 nodes.
// Turns any flow and potentials into an optimum and its proof. If there is none, returns nodes
// that must ship more than their arcs allow, in rising order.
std::optional<Array<Node>> refine(const WideNetwork& network, WideSolution& solution,
                                  const Job& job);

// Takes from an optimum the flow that goes round cycles of zero cost. A round at a huge scale can
// leave such flow, and small amounts would vanish beside it in a double. Overwrites the bounds.
void cancel_free_cycles(WideNetwork& network, WideSolution& optimum, const Job& job);

BigDecimal reduced_cost(const WideNetwork& network, const WideSolution& solution, Arc arc);

}  // namespace pdn
