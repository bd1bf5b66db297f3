#pragma once

#include "exact/pseudoflow.hpp"
#include "network/presolve.hpp"
#include "solver/context.hpp"
#include "solver/solve.hpp"

namespace pdn {

// Chooses the methods and runs them until one decides the network. May renumber it.
Outcome optimise(Presolved& presolved, const Start& start, const Context& context);

}  // namespace pdn
