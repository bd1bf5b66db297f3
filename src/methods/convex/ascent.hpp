#pragma once

// The exact optimum of a convex network, by dual ascent on linear pieces (compare the scaling of
// Minoux, 1984, and of Hochbaum and Shanthikumar, 1990).
//
// A round solves the linear network of pieces.hpp around the last potentials. An arc is at fault if
// the new potentials miss its true marginal cost. The next round's resolution follows the typical
// fault, and each arc gets pieces enough to span its own.
//
// Invariant: the pieces never overstate a cost, so the dual objective never falls. If it fails to
// rise, the flow lies on the flat pieces, no fault exceeds the resolution, and the resolution
// shrinks. So the rounds end. With a tolerance, polish.hpp is tried after each, and its result is
// taken only if it halves the least error so far, which can happen only so often.
//
// Cost: a few rounds from the interior point method's potentials, whatever the size of the flows.
// From poor ones, about one for each bit of the costs.

#include <functional>

#include "methods/convex/convex_network.hpp"
#include "network/flow_method.hpp"

namespace pdn {

// Solves a linear network from a start.
using PieceSolver = std::function<Outcome(const Network&, const Solution&)>;

// The arcs at fault, and the nodes that do not balance.
int count_faults(const ConvexNetwork& network, const Solution& solution, Team& team);

// Any start will do. It is undecided after `most_rounds`, and gives up only if the potentials
// cannot fit their range.
Outcome ascend(const ConvexNetwork& network, Solution start, bool is_close, int most_rounds,
               const PieceSolver& solve_pieces, const Context& context);

}  // namespace pdn
