#pragma once

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// Solves the problem as given, however far apart its numbers lie, and checks the answer in exact
// arithmetic. No cost is rounded; supplies and bounds give way only if they look rounded and there
// is no flow otherwise. The start may be empty.
DecimalResult solve_wide(const DecimalProblem& problem, SupplyMode mode,
                         const DecimalSolution& start, const Job& job);

}  // namespace pdn
