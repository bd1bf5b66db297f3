#pragma once

// From a close guess to an optimum within the tolerance, by a primal-dual active set method
// (Hintermüller, Ito and Kunisch, 2002), which is Newton's method on the optimality conditions.
//
// A step takes the arcs that lie at a bound as fixed. A forest of the other linear arcs gets
// reduced costs of zero, and each of its trees shrinks to one node. The free quadratic arcs between
// those make one Laplacian system, whose solution meets their marginal costs and balances the
// trees. Its right-hand side comes from integers, so a step also mends the rounding of the last.
// What is left of the excesses then goes along a spanning forest or, if a branch fills up, by a
// maximum flow over the ties. A linear arc that is wrong within a tree gets a pivot, as in the
// simplex method.
//
// It ends in a step or two if the guess has nearly every arc on the right side. It promises nothing
// otherwise, and stops once three steps in a row have failed to cut the error fourfold.
//
// Cost: a few passes over the arcs a step, and a system of the free quadratic arcs alone.

#include "methods/convex/convex_network.hpp"
#include "support/context.hpp"

namespace pdn {

struct Polished {
  Solution solution;
  // The flow that would have to move to mend every fault and excess. It is zero just at an optimum.
  double error;
  bool has_gained = false;  // on the start
};

// The best solution that it met, which may be the start. The tolerance must be above zero.
Polished polish(const ConvexNetwork& network, Solution start, const Context& context);

}  // namespace pdn
