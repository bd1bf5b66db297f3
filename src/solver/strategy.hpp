#pragma once

#include "network/pseudoflow.hpp"
#include "presolve/presolve.hpp"
#include "solver/solve.hpp"
#include "support/context.hpp"

namespace pdn {

// Chooses the methods and runs them until one decides the network. May renumber it.
Outcome optimise(Presolved& presolved, const Start& start, const Context& context);

}  // namespace pdn
