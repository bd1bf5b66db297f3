#pragma once

#include "network/flow_method.hpp"
#include "presolve/standard_form.hpp"

namespace pdn {

// Solves the standard form of a problem with quadratic costs, and takes its network. It is
// undecided only if the potentials cannot fit their range.
Outcome optimise_convex(StandardForm& form, const Solution& start, const Context& context);

}  // namespace pdn
