#pragma once

// The choice of method for a solve without a start, by the table in policy.hpp.

#include "network/flow_method.hpp"

namespace pdn {

// So few arcs that the simplex is done before presolve or a forecast would be.
bool is_tiny(const Network& network);

// It may renumber the network, and answers in the old numbers. It is undecided only if the
// potentials cannot fit their range.
Outcome solve_cold(Network& network, const Context& context);

}  // namespace pdn
