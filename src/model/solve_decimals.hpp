#pragma once

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// Solves the problem scaled to integers, and refines the answer if that was too coarse. The
// objective is that of the flow at the costs as given. The guess may be absent.
DecimalResult solve_decimals(const DecimalProblem& problem, SupplyMode mode,
                             const DecimalSolution* guess, const Job& job);

}  // namespace pdn
