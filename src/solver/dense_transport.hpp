#pragma once

#include "network/flow_method.hpp"

namespace pdn {

// A transport that lists most of its pairs, none with a capacity that could bind, is solved as the
// matrix that it is. Any other network is left undecided, and so is one without an optimum.
Outcome solve_as_matrix(const Network& network, const Context& context);

}  // namespace pdn
