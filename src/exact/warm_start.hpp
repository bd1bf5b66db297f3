#pragma once

#include "exact/core.hpp"

namespace pdn {

// Re-solves from the optimum of a network that differs a little: the arcs that were close to
// changing sides make the core. Gives up at once on a start that is far off.
Outcome solve_from_nearby_optimum(const Network& network, Solution start, Effort& effort,
                                  const Context& context);

}  // namespace pdn
