#pragma once

// The primal network simplex method (Dantzig, 1951) on strongly feasible trees (Cunningham, 1976),
// with block pricing (Grigoriadis, 1986).
//
// A basis is a spanning tree, and the other arcs are at a bound. Potentials give the tree arcs a
// reduced cost of zero. A pivot lets in an arc whose reduced cost calls for a change of flow, sends
// flow round the cycle that it closes, and drops an arc that blocks it. Supplies that the tree
// cannot carry go over artificial arcs to an extra root, at a penalty: the big M. An arc of a start
// that is outside the tree but at neither bound is superbasic, and gets a pivot first of all.
//
// Invariant: the flow is feasible, with the artificial arcs, and every node can send more to the
// root along the tree. That rules out cycling.
//
// Cost: a pivot takes a block of arcs to price, a cycle, and a subtree whose potentials move. A
// solve takes a few pivots a node as a rule, and exponentially many at worst.

#include <memory>

#include "network/flow_method.hpp"

namespace pdn {

// A cold start grows its first tree from shortest paths. It gives up if the imbalances add up
// beyond 63 bits, or the potentials pass kMaxPotential. The team does not help with the pivots.
std::unique_ptr<FlowMethod> make_simplex(const Network& network, Solution start,
                                         const Context& context);

}  // namespace pdn
