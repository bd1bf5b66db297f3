#pragma once

// Dinic's maximum flow (1970), which the paper's method uses, for many excesses and deficits.
//
// A phase puts the nodes in layers by their distance from the deficits, and sends a blocking flow
// down the layers. The farthest excess goes first and stops at any other on its way, so that many
// small supplies travel a long path as one. That would still serve many small demands one a phase,
// so every other phase is the mirror image: the deficits travel towards the excesses.
//
// Invariant: no excess turns into a deficit, and no deficit into an excess.
//
// Cost: O(n m) a phase at worst, for n nodes and m arcs, and about one pass over the arcs as a
// rule.

#include "network/pseudoflow.hpp"
#include "support/budget.hpp"

namespace pdn {

// Sends as much excess to the deficits as the listed arcs, or all if null, can carry. Returns nodes
// that cannot ship their supply, or none if all balance.
Array<Node> run_dinic(Pseudoflow& pseudoflow, const Array<Arc>* arcs, Team& team, Budget& budget);

}  // namespace pdn
