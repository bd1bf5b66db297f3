#pragma once

#include "network/pseudoflow.hpp"
#include "support/context.hpp"

namespace pdn {

// The truncated primal-infeasible dual-feasible method of Portugal, Resende, Veiga, Patrício and
// Júdice. The arcs come sorted by their lower-numbered end.
Outcome run_classic_interior_point(const Network& network, const Context& context);

}  // namespace pdn
