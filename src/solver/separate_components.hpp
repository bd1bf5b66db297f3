#pragma once

#include <functional>

#include "network/flow_method.hpp"
#include "presolve/components.hpp"

namespace pdn {

// Solves a component, whose arcs have these numbers in the whole.
using ComponentSolver = std::function<Outcome(Network&, std::span<const Arc>, const Context&)>;

// Gives each component a solve of its own. Small ones go side by side, a thread each.
Outcome solve_components(const Network& network, const Components& components,
                         const ComponentSolver& solve, const Context& context);

}  // namespace pdn
