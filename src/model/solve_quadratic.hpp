#pragma once

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// Solves a problem with quadratic costs and real data, scaled to integers.
//
// How large the flows and marginal costs come out depends on c / q as well as on the supplies and
// bounds. So the first scale is a guess, and the answer shows whether a finer or a coarser one is
// needed. Throws a Failure if no scale has room for the largest numbers and digits for the typical.
DecimalResult solve_quadratic(const DecimalProblem& problem, SupplyMode mode, const Job& job);

}  // namespace pdn
