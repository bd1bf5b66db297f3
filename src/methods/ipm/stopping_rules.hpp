#pragma once

#include "methods/ipm/iterate.hpp"
#include "network/flow_method.hpp"

namespace pdn {

// The paper's two stopping rules. One that succeeds records itself in the statistics.

// Takes the maximum spanning forest as a basis, and succeeds if its flow is feasible and a dual
// solution comes within less than one of its cost.
Outcome try_primal_basic_stop(const Network& network, const Iterate& iterate,
                              const Context& context);

// Projects y onto the arcs that the primal-dual indicator calls active, and succeeds if the arcs
// left without a reduced cost can carry the supplies.
Outcome try_max_flow_stop(const Network& network, const Iterate& iterate, double indicator,
                          const Context& context);

}  // namespace pdn
