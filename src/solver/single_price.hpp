#pragma once

#include "network/flow_method.hpp"

namespace pdn {

// Users of a minimum-cost solver pose a maximum flow with a single priced arc: one that rewards the
// flow for returning from the sink to the source, or one that charges the source's supply for
// bypassing the network. Undecided if the network is none such, or if that arc's bounds bind.
Outcome solve_as_maximum_flow(const Network& network, const Context& context);

}  // namespace pdn
