#pragma once

#include "model/scaled_problem.hpp"

namespace pdn {

// Supplies can balance as a whole and yet, by rounding, not within a part of the network. Then the
// most that can be delivered is within the allowance of what is due. Returns what is undelivered.
Int128 forgive_shortfall(const ScaledProblem& scaled, const Start& start, const Job& job,
                         Result& result);

}  // namespace pdn
