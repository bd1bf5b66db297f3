#pragma once

#include "network/flow_method.hpp"

namespace pdn {

// Solves from a caller's start, of which one part may be empty. Undecided if the start is too far
// off to beat a cold solve.
Outcome solve_warm(const Network& network, Solution start, const Context& context);

// Whether a start with so many wrong arcs and unbalanced nodes is worth mending.
bool has_few_faults(int faults, const Network& network);

}  // namespace pdn
