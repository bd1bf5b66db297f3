#pragma once

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// Scales the problem to a grid and solves that exactly. The guess may be absent.
Result solve_decimals(const DecimalProblem& problem, SupplyMode mode, const Guess* guess,
                      const Job& job);

}  // namespace pdn
