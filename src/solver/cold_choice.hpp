#pragma once

// The choice of method for a solve without a start. It goes by forecasts and counted work, never by
// the clock:
//
//   1. Each exact method whose forecast comes near the interior point method's enters a race. If
//      stretches give the simplex a start, it is the only entrant.
//   2. If all retire, a maximum flow gets a short time to find the network infeasible.
//   3. A network of several components is split, and each starts again at 1.
//   4. The interior point method runs. If it stalls or gives up, the exact methods race from its
//      iterate.
//
// Steps 2 to 4 start on the other threads as soon as the last entrant is in doubt.

#include "network/flow_method.hpp"

namespace pdn {

// So few arcs that the simplex is done before presolve or a forecast would be.
bool is_tiny(const Network& network);

// It may renumber the network, and answers in the old numbers. It is undecided only if the
// potentials cannot fit their range.
Outcome solve_cold(Network& network, const Context& context);

}  // namespace pdn
