#pragma once

#include "methods/crossover/crossover.hpp"

namespace pdn {

// Chooses the method for the cores of a crossover. The context must outlive it.
CoreSolver make_core_solver(const Context& context);

}  // namespace pdn
