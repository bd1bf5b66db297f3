#pragma once

#include "network/flow_method.hpp"
#include "solver/forecast.hpp"

namespace pdn {

// The simplex on each stretch (see presolve/stretches.hpp), and then on the whole from there. The
// stretches fit the cache, have small trees, and are solved side by side.
//
// One border is mended first, as a trial. Undecided if the network has no stretches, or if they do
// not promise to take less work than the other methods.
Outcome solve_by_stretches(const Network& network, const Forecast& forecast,
                           const Context& context);

}  // namespace pdn
