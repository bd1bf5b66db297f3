#pragma once

#include "network/flow_method.hpp"
#include "presolve/components.hpp"

namespace pdn {

// Gives each component a cold solve of its own. Small ones go side by side, a thread each.
Outcome solve_components(const Network& network, const Components& components,
                         const Context& context);

}  // namespace pdn
