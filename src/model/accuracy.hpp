#pragma once

#include "model/scaled_problem.hpp"

namespace pdn {

// Whether a result of the scaled problem also answers the problem as given. It does if it does
// not rest on a value that was clamped, and if rounding is small beside what the flow carries and
// pays: below 10^(kGuardDigits - digits) of that.
bool is_accurate(const ScaledProblem& problem, const Result& result, int digits, Sweep& sweep);

// Two parts of that. Whether a cut, a cycle or an imbalance holds for the problem as given:
bool proves_no_optimum(const ScaledProblem& problem, const Result& result);
// Near a huge bound or limit the flow may be held back by clamping, or be so large that a double
// has no digits left for the small amounts that travel with it.
bool flow_nears_huge_values(const ScaledProblem& problem, const Result& result);

// At the costs as given.
BigDecimal cost_of_cycle(const DecimalProblem& problem, const Array<Arc>& cycle);

}  // namespace pdn
