#pragma once

// PDNET: the truncated primal-infeasible dual-feasible interior point method of Portugal, Resende,
// Veiga, Patrício and Júdice (2008), with the paper's constants and its two stopping rules.
//
// Each iteration takes one Newton step towards the central path, where xz = sw = mu on every arc;
// arc_passes.hpp has the letters. It is truncated in that its linear system is solved roughly.
//
// Invariant: x, s, z and w are positive, and the dual equations hold. Ax = b holds only at the end.
//
// Cost: some tens of iterations, each a Laplacian system and a spanning forest.

#include <memory>

#include "network/flow_method.hpp"

namespace pdn {

// It always starts cold. The arcs come sorted by their lower-numbered end. If it gives up, its
// outcome is the last iterate, rounded.
std::unique_ptr<FlowMethod> make_classic_interior_point(const Network& network,
                                                        const Context& context);

}  // namespace pdn
