#pragma once

#include "maxflow/dinic.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {

// Takes any flows within their bounds and any potentials within kMaxPotential to the optimum, or to
// a cut, by shortest paths and maximum flows. It gives up once the effort is spent, or if the
// potentials would pass kMaxPotential.
Outcome repair(const Network& network, Solution start, Team& team, Effort& effort,
               Monitor& monitor);

}  // namespace pdn
